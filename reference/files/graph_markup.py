"""GML and GraphML, which networkx reads."""

import re
import warnings
from collections.abc import Callable
from typing import Any

from reference.errors import InputError, LimitError, at, option, printable, quoted, unknown
from reference.rationals import is_number, rational

from .edges import Edge, graph, ignored_attributes
from .reading import MAX_LINES, Evidence, Reading, require_elements
from .source import Source

_GML_OPENING = re.compile(r'(?:\s++|#.*+|\w++[ \t]++(?:"[^"]*+"|[\d.]++))*+graph\s*\[')
_GML_DECIMAL = re.compile(r'"[^"]*"|#.*|(?<![\w.+-])([+-]?(?:\d++\.\d*+|\.\d++|\d++(?=[eE][+-]?\d))(?:[eE][+-]?\d+)?)')


def gml_evidence(source: Source) -> Evidence:
    return Evidence.DECLARED if _GML_OPENING.match(source.text) else Evidence.NONE


def read_gml(source: Source) -> Reading:
    import networkx as nx

    require_elements(len(re.findall(r"\bnode\s*\[", source.text)))
    # As strings, decimals stay exact, and networkx does not take 1e-05 for a 1.
    text = _GML_DECIMAL.sub(lambda token: f'"{token[1]}"' if token[1] else token[0], source.text)
    says_multigraph = re.search(r"\bmultigraph\s+1\b", text)
    if (opening := _GML_OPENING.match(text)) and not re.search(r"\bmultigraph\s+\d", text):
        text = f"{opening[0]} multigraph 1 {text[opening.end() :]}"  # or networkx refuses a repeated edge
    network = _parsed("GML", lambda: nx.parse_gml(text, label="id"))
    return _cut_of(network, source, ["label", "name"], add_repeats=bool(says_multigraph))


def graphml_evidence(source: Source) -> Evidence:
    return Evidence.DECLARED if re.match(r"\s*<(\?xml|!|graphml)", source.text) else Evidence.NONE


def read_graphml(source: Source) -> Reading:
    import networkx as nx

    if "<!ENTITY" in source.text:
        raise InputError("XML entities are not read, since they can expand past the limit on size")
    require_elements(len(re.findall(r"<node\s", source.text)))
    if source.text.count("<") > MAX_LINES:  # the parser holds them all at once
        raise LimitError(f"the file is past the limit of {MAX_LINES:,} XML tags")
    if "<graphml" not in source.text:
        raise InputError("this XML is not GraphML; save the graph as GraphML or GML")
    if len(re.findall(r"<graph[\s>]", source.text)) > 1:
        raise InputError("the file holds several graphs, or nested ones; save one flat graph")
    text = re.sub(r"""(attr\.type=["'])(?:double|float)\b""", r"\1string", source.text.lstrip())  # to stay exact
    network = _parsed("GraphML", lambda: nx.parse_graphml(text))
    generated = all(re.fullmatch(r"n\d+", str(node)) for node in network)  # as igraph and yEd number their nodes
    return _cut_of(network, source, ["name", "label"] * generated, add_repeats=True)


def _parsed(format: str, parse: Callable[[], Any]) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return parse()
    except MemoryError:
        raise
    except Exception as error:  # networkx lets out whatever a damaged file leads it into
        raise InputError(f"not valid {format}: {printable(error)[:200]}") from None


def _cut_of(network: Any, source: Source, labels: list[str], *, add_repeats: bool) -> Reading:
    """Nodes go by the first of `labels` that tells them all apart, or else by their ids."""
    if source.columns.in_order:
        raise InputError(f"only the weight can be chosen here, as in {option('columns', 'weight=value')}")
    names = {node: str(node) for node in network}
    for key in reversed(labels):
        labelled = {node: str(label) for node, label in network.nodes(data=key) if label not in (None, "")}
        names = labelled if len(set(labelled.values())) == len(names) else names
    defaults = network.graph.get("edge_default")
    links = [
        (u, v, {**(defaults if isinstance(defaults, dict) else {}), **data}) for u, v, data in network.edges(data=True)
    ]
    numeric = {key for *_, data in links for key, value in data.items() if is_number(str(value).strip())} - {"id"}
    attribute = source.columns.by_role.get("weight", "weight")
    if attribute != "weight" and attribute not in numeric:
        raise unknown("edge attribute", attribute, sorted(numeric))
    edges = []
    for u, v, data in links:
        with at(f"the edge ({quoted(names[u])}, {quoted(names[v])})"):
            edges.append(Edge(0, names[u], names[v], rational(data.get(attribute, 1))))
    if source.directed and not network.is_directed():
        raise InputError(f"the file says that the graph is undirected; leave out {option('directed', True)}")
    directed = network.is_directed() and source.directed is not False
    reading = graph(
        edges, directed, list(names.values()), add_repeats=add_repeats and directed == network.is_directed()
    )
    if attribute not in numeric and "weight" not in source.columns.by_role:
        reading.doubts += ignored_attributes(numeric)
    return reading
