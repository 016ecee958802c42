"""The public surface as data. `python tests/public_surface.py` prints it, to be stored at a release."""

import dataclasses
import inspect
import json

import proofs_check
import reference
from proofs_check import testing
from proofs_check.cli.arguments import build_parser


def parameters(function):
    """[name, kind, is it required] for each public parameter."""
    found = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, p.default is p.empty] for p in found if not p.name.startswith("_")]


def names():
    surface = {}
    for module in reference, proofs_check, testing:
        for name in module.__all__:
            value = getattr(module, name)
            is_error = isinstance(value, type) and issubclass(value, Exception)
            surface[f"{module.__name__}.{name}"] = {
                "parameters": [] if is_error else parameters(value),
                "fields": [field.name for field in dataclasses.fields(value)]
                if dataclasses.is_dataclass(value)
                else [],
            }
    return surface


def flags():
    """command → flag or positional argument → how many values it takes."""
    (commands,) = (action for action in build_parser()._actions if action.dest == "command")
    return {
        name: {flag: action.nargs for action in parser._actions for flag in action.option_strings or [action.dest]}
        for name, parser in commands.choices.items()
    }


if __name__ == "__main__":
    print(json.dumps({"names": names(), "flags": flags()}))
