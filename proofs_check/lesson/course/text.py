"""The course as pages of text. A figure becomes a few stills."""

from collections.abc import Iterable, Iterator, Sequence
from textwrap import indent

from proofs_check.auditing.summary import plain
from proofs_check.columns import table
from proofs_check.lesson.evaluations import WIDTH, evaluation, wrapped
from proofs_check.lesson.shapes import Bars, Chart, Graph, Grid, Lanes, Picture, Series

from .chapter import Chapter, Exercise, Play, Proof, Prose, Question
from .source import INLINE, VALUE, is_formula, items_of

BAR, SAMPLES = 32, 5
_SHADES = {"strong": "█", "plain": "░", "hatched": "▒", "empty": "·"}


def course_text(chapters: Sequence[Chapter]) -> list[str]:
    """A page ends where the reader should stop: at a figure, after a line of proof, and before an answer."""
    pages = (page.strip("\n") for chapter in chapters for page in "\n\n".join(_chapter(chapter)).split("\f"))
    return list(filter(None, pages))


def _chapter(chapter: Chapter) -> Iterator[str]:
    yield f"══ Chapter {chapter.number}: {chapter.title} ".ljust(WIDTH, "═")
    yield _text([chapter.question])
    questions: list[Question] = []
    for block in chapter.blocks:
        match block:
            case Prose():
                yield _text(block.paragraphs)
            case Play():
                yield from _play(block)
            case Proof():
                yield from _proof(block)
            case Question():
                questions.append(block)
                yield from _question(len(questions), block)
    for k, question in enumerate(questions, 1):
        yield from _answer(k, question)


def _play(play: Play) -> Iterator[str]:
    figure, drawn = play.figure, set[str]()
    for position in figure.stills:
        pictures, values = figure.scene(*position)
        settings = (f"{plain(c.name)}: {c.options[k]}" for c, k in zip(figure.controls, position, strict=True))
        yield f"┌ {'; '.join(settings)}"
        for part in (part for picture in pictures for part in _picture(picture) if part not in drawn):
            drawn.add(part)
            yield indent(part, "    ")
        said = [text for when, texts in play.sentences if when == "always" or values[when] for text in texts]
        yield _text((VALUE.sub(r"%(\1)s", text.replace("%", "%%")) % values for text in said), 2) + "\f"


def _picture(picture: Picture) -> Iterator[str]:
    """In parts, so that one which an earlier still has shown can be left out."""
    title = plain(picture.title) + ":\n"
    match picture:
        case Graph():
            yield _arrows(picture)
            cells = [f"[{node.label}]" if node.fill == 1 else node.label for node in picture.nodes]
            notes = (f"{cell} {node.note}".strip() for cell, node in zip(cells, picture.nodes, strict=True))
            yield title + "    ".join(notes)
        case Bars():
            rows = ([bar.label, _SHADES[bar.tone] * round(BAR * bar.share), bar.note] for bar in picture.bars)
            yield title + table(["", " " * BAR, ">"], rows).lstrip("\n")
        case Grid():
            head, *body = ([f"[{c.label}]" if c.tone == "strong" else c.label for c in row] for row in picture.rows)
            yield title + table([f">{name}" for name in head], body)
        case Chart():
            curves = (f"{plain(curve.legend)}:\n    {_samples(curve, picture.places)}" for curve in picture.series)
            yield f"{plain(picture.title)}, against {plain(picture.axis)}:\n" + "\n".join(curves)
        case Lanes():
            scale = 2 * BAR / picture.length
            for caption, stretches in picture.lanes:
                widths = (round(scale * s.end) - round(scale * s.start) - 1 for s in stretches)
                boxes = (s.label.center(n, _SHADES[s.tone]) for s, n in zip(stretches, widths, strict=True))
                yield f"{caption}:\n|{'|'.join(boxes)}|"


def _arrows(graph: Graph) -> str:
    names = [node.label for node in graph.nodes]
    return wrapped("Arrows: " + ", ".join(f"{names[a.tail]}→{names[a.head]} {a.label}" for a in graph.arrows), 0)


def _samples(curve: Series, places: Sequence[str]) -> str:
    last = len(curve.points) - 1
    points = dict.fromkeys(curve.points[k * last // (SAMPLES - 1)] for k in range(SAMPLES))
    return ", ".join(f"{y:.3g} at {places[int(x)] if places else format(x, '.3g')}" for x, y in points)


def _proof(proof: Proof) -> Iterator[str]:
    yield f"── {proof.heading}: {proof.subheading} ".ljust(WIDTH, "─")
    yield wrapped(plain(proof.statement), 2)
    if proof.lead:
        yield _text(proof.lead, 2)
    yield from (indent(part, "    ") for part in (_picture(proof.picture) if proof.picture else ()))
    for k, (evaluations, reason) in enumerate(proof.steps, 1):
        numbers = (f"     {evaluation(line, proof.ground)}" for line in evaluations if proof.ground and line.relation)
        shown = [] if proof.is_one_line else [wrapped(evaluations[0].formula, 5, f"  {k}. ")]
        yield "\n".join([*shown, _text(reason, 5), *numbers]) + "\f"


def _question(k: int, question: Question) -> Iterator[str]:
    yield f"── {k}. {question.heading} ".ljust(WIDTH, "─")
    yield _text(question.asked, 2)
    if isinstance(question, Exercise):
        yield wrapped(f"The printed line: {question.printed.formula}", 2)


def _answer(k: int, question: Question) -> Iterator[str]:
    yield "\f" + f"── Answer {k} ".ljust(WIDTH, "─")
    yield _text(question.answer, 2)
    if isinstance(question, Exercise):
        yield wrapped(f"The two sides of the printed line: {evaluation(question.printed)}", 2)
        yield wrapped(f"For readers of the paper: {plain(question.note)}", 2)


def _text(paragraphs: Iterable[str], margin: int = 0) -> str:
    return "\n\n".join(_paragraph(paragraph, margin) for paragraph in paragraphs)


def _paragraph(text: str, margin: int) -> str:
    if items := items_of(text):
        return "\n".join(wrapped(_bare(item), margin + 2, " " * margin + "- ") for item in items)
    if text.startswith("## "):
        return f"{_bare(text[3:])}\n{'‾' * len(_bare(text[3:]))}"
    return wrapped(_bare(text), margin + 4 * is_formula(text))


def _bare(text: str) -> str:
    return plain(INLINE.sub(lambda match: match[match.lastgroup or 0], " ".join(text.split())))
