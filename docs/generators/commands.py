"""The generated parts of commands.md."""

from collections.abc import Iterator

from proofs_check.cli.arguments import build_parser

from .markup import markdown


def options() -> Iterator[str]:
    (commands,) = (action for action in build_parser()._actions if action.dest == "command")
    takers = {}
    for name, parser in commands.choices.items():
        for action in parser._actions:
            if action.option_strings and action.dest != "help":
                usage = f"{', '.join(action.option_strings)} {action.metavar or ''}".strip()
                takers.setdefault((usage, action.help), []).append(name)
    reading = set(next(names for (usage, _), names in takers.items() if usage.startswith("--format")))
    rows = [
        [f"`{usage}`", "all with a FILE" if set(names) == reading else ", ".join(names), text]
        for (usage, text), names in takers.items()
    ]
    yield markdown(["option", "commands", "meaning"], rows)


BLOCKS = [options]
