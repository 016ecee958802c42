"""One offline file around a body: styles, scripts, data and fonts are all inside it."""

import json
import re
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import is_dataclass
from importlib.resources import files

from .typeset import prose

POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; font-src data:"
_ASSETS = files(__package__) / "assets"
_FONTS = {"Main-Regular": "normal", "Math-Italic": "italic", "Size1-Regular": "normal"}
_PROSE = "title", "axis", "legend"  # the fields of a picture that are typeset; they never hold a user's text


def asset(name: str) -> str:
    return _ASSETS.joinpath(*name.split("/")).read_text(encoding="utf-8")


def document(title: str, body: str, *, scripts: Sequence[str], styles: Sequence[str] = (), data: object = None) -> str:
    style = "".join([_katex_style(), *map(asset, ["page.css", *styles])])
    payload = json.dumps(data, separators=(",", ":"), default=_fields).replace("<", "\\u003c")
    return (
        f'<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>{title}</title>\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">\n<style>{style}</style>\n'
        f'<body>{body}\n<script type="application/json" id="data">{payload}</script>\n'
        f"<script>/* KaTeX. {asset('katex/LICENSE')}*/\n{asset('katex/katex.min.js')}</script>\n"
        f"<script>{''.join(map(asset, ['page.js', *scripts]))}</script></body></html>\n"
    )


def _katex_style() -> str:
    faces = (
        f"@font-face{{font-family:KaTeX_{name.partition('-')[0]};font-style:{style};src:url(data:font/woff2;base64,"
        f"{b64encode((_ASSETS / 'katex' / f'KaTeX_{name}.woff2').read_bytes()).decode()})}}"
        for name, style in _FONTS.items()
    )
    return "".join(faces) + re.sub(r"@font-face\{[^}]*\}", "", asset("katex/katex.min.css"))


def _fields(record: object) -> dict[str, object]:
    if not is_dataclass(record):
        raise TypeError(f"a page cannot hold {record!r}")
    fields = {name: prose(value) if name in _PROSE else value for name, value in vars(record).items()}
    return fields | ({"kind": type(record).__name__.lower()} if "title" in fields else {})
