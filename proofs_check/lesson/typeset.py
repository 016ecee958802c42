"""From the notation of the claims to TeX, which KaTeX sets in the page.

The notation is plain Unicode with x_i, x^2, x_(…) and x^(…), and may hold words. KaTeX knows the symbols themselves.
"""

import re
from collections import deque
from collections.abc import Iterator
from html import escape
from itertools import accumulate, islice

_WORD = r"(?:\ba )?(?!nr\b)[A-Za-z]{2,}"  # nr is a product
_TOKEN = re.compile(rf"\d+(?:\.\d+|(?:,\d{{3}})*)|{_WORD}(?:[ -](?:{_WORD}|a\b))*| \| |.[\u0300-\u036f]?")
_SYMBOLS = {"Σ": r"\sum ", " | ": r"\mid ", "∖": r"\setminus ", "*": "^*", "~": r"\sim ", "\\": r"\backslash "}
_SYMBOLS |= {symbol: "\\" + symbol for symbol in "{}%#&$"} | {
    "∅": r"\emptyset ",
    "‖": r"\|",
    "′": "'",
    "″": "''",
    "ĝ": r"\hat g",
    "·": r"\cdot ",
}
_BREAKING = {
    "+",
    "−",
    "∪",
    "∩",
    "∖",
    "∨",
    "⊕",
    " | ",
}  # TeX may end a line after these; inside a short bracket it should not
_OPERATORS = {"max", "min", "log"}
UNBROKEN = 16  # a formula of up to this many characters stays on one line


def prose(text: str) -> str:
    """HTML for text with mathematics between dollar signs."""
    text = re.sub(r"\$([^$]*)\$([.,;]?)", r"$\1\2$", text)  # so that no line starts with a comma
    return "".join(formula(piece) if k % 2 else escape(piece) for k, piece in enumerate(text.split("$")))


def formula(source: str) -> str:
    """HTML for one formula. It reads as its source until the page's script has set it."""
    short = " data-short" * (len(source) <= UNBROKEN)
    return f'<span class="math" data-tex="{escape(tex(source))}"{short}>{escape(source)}</span>'


def tex(source: str) -> str:
    r"""
    >>> print(tex("Σ_j T_(j+1) is small"))
    \sum _{j} T_{j+1} \ \text{is}\ \allowbreak \text{small}
    """
    return "".join(_row(deque(_TOKEN.findall(source.replace("\n", " "))), inner=False))


def _row(tokens: deque[str], inner: bool) -> Iterator[str]:
    """With `inner`, up to the bracket that closes a script."""
    depth, previous, tied_until = 0, "", len(tokens)
    while tokens:
        token = tokens.popleft()
        depth += (token == "(") - (token == ")")
        if inner and depth < 0:
            return
        if token == "(" and (length := _bracket_length(tokens)):
            tied_until = min(tied_until, len(tokens) - length)
        if token in "_^" and tokens:
            script = tokens.popleft()
            yield token + "{" + ("".join(_row(tokens, inner=True)) if script == "(" else _atom(script)) + "}"
            token = ")"
        elif token == " " and tokens and _parts_words(previous, tokens[0]):
            yield r" \ "
        elif token in _BREAKING and len(tokens) > tied_until:
            yield rf"{_atom(token)}\nobreak "
        else:
            yield r"\operatorname{E}" if token == "E" and _is_applied(tokens) else _atom(token)
        previous = token


def _bracket_length(tokens: deque[str]) -> int:
    """How many tokens close the bracket just opened; 0, if it is too long to keep on one line."""
    depths = accumulate((token == "(") - (token == ")") for token in islice(tokens, UNBROKEN + 4))
    return next((k for k, depth in enumerate(depths, 1) if depth < 0), 0)


def _is_applied(tokens: deque[str]) -> bool:
    """E before a function or a bracket is an expectation, and otherwise a set."""
    return bool(re.match(r" [fg]\(|\[", "".join(list(tokens)[:3])))


def _is_word(token: str) -> bool:
    return len(token) > 1 and token.isascii() and token[0].isalpha() and token not in _OPERATORS


def _parts_words(left: str, right: str) -> bool:
    """TeX puts its own space around a relation or an operation, and none around a word."""
    return (_is_word(left) or _is_word(right)) and not {left, right} & set("=<>≤≥+−·∈←→")


def _atom(token: str) -> str:
    if token in _OPERATORS:
        return f"\\{token} "
    if _is_word(token):
        return r"\ \allowbreak ".join(rf"\text{{{word}}}" for word in token.split())
    return token.replace(",", "{,}") if token[0].isdecimal() else _SYMBOLS.get(token, token)
