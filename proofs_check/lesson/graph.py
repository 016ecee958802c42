"""The graph of which statement uses which, as SVG narrow enough for a phone."""

from collections.abc import Mapping, Sequence
from html import escape

from proofs_check.auditing.records import ClaimRecord

COLUMNS, CELL, ROW, WIDTH, HEIGHT = 5, 96, 62, 90, 32
MARKS = {"holds": "✓", "erratum": "!", "failed": "✗", "not-applicable": "–"}
_SHORT = {"theorem": "Thm", "lemma": "Lem", "corollary": "Cor", "observation": "Obs"}


def _positions(uses: Mapping[str, Sequence[str]]) -> dict[str, tuple[int, int]]:
    """Main results on top. A statement goes below all that use it, and near them."""
    users = {key: [other for other in uses if key in uses[other]] for key in uses}

    def depth(key: str) -> int:
        return 1 + max((depth(used) for used in uses[key] if used in uses), default=0)

    placed: dict[str, tuple[int, int]] = {}
    y = ROW // 2
    while waiting := [key for key in uses if key not in placed]:
        ready = sorted(
            (key for key in waiting if all(user in placed for user in users[key])), key=lambda key: -depth(key)
        )
        if any(uses[key] or users[key] for key in waiting):  # what stands alone comes last
            ready = [key for key in ready if uses[key] or users[key]]
        row = sorted(
            ready[:COLUMNS], key=lambda key: sum(placed[user][0] for user in users[key]) // (len(users[key]) or 1)
        )
        placed |= {key: (COLUMNS * CELL * (2 * k + 1) // (2 * len(row)), y) for k, key in enumerate(row)}
        y += ROW
    return placed


def _label(key: str) -> str:
    kind, _, rest = key.partition("-")
    if kind in _SHORT:
        return f"{_SHORT[kind]} {rest}"[:10]
    return f"Sharp {rest[:1].upper()}" if kind == "sharp" else (rest if kind == "our" else key)[:9].capitalize()


def graph(claims: Sequence[ClaimRecord]) -> str:
    at = _positions({claim["id"]: claim["uses"] for claim in claims})
    edges, nodes = [], []
    for claim in claims:
        key, status = claim["id"], claim["status"]
        x, y = at[key]
        for used in (used for used in claim["uses"] if used in at):
            x2, y2, y1 = at[used][0], at[used][1] - HEIGHT // 2, y + HEIGHT // 2
            curve = f"M{x} {y1}C{x} {y1 + ROW // 2} {x2} {y2 - ROW // 2} {x2} {y2}"
            edges.append(f'<path class="edge" data-from="{escape(key)}" data-to="{escape(used)}" d="{curve}"/>')
        nodes.append(
            f'<a class="node {status}" href="#{escape(key)}" aria-label="{escape(key)}: {status}">'
            f"<title>{escape(claim['title'])}</title>"
            f'<rect x="{x - WIDTH // 2}" y="{y - HEIGHT // 2}" width="{WIDTH}" height="{HEIGHT}" '
            f'rx="{2 if claim["cited"] else 16}"/>'
            f'<text x="{x}" y="{y + 5}">{MARKS[status]} {escape(_label(key))}</text></a>'
        )
    height = max(y for _, y in at.values()) + ROW // 2
    opening = f'<svg class="graph" viewBox="0 0 {COLUMNS * CELL} {height}" aria-label="Which statement uses which">'
    return "".join([opening, *edges, *nodes, "</svg>"])
