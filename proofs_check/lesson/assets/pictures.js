// Draws the pictures of shapes.py. It works out where the ink goes, and no number that a reader is told.

const line = (x1, y1, x2, y2, style) => svg("line", { x1, y1, x2, y2, class: style });
const label = (x, y, text, anchor = "middle", style = "") => svg("text", { x, y, "text-anchor": anchor, class: style }, text);
const brief = (number, digits = 6) => String(Number(number.toPrecision(digits)));
const clipped = (name, most) => ([...name].length > most ? [...name].slice(0, most - 1).join("") + "…" : name);
const WIDTH = 400;

const canvas = (height, ...children) => svg("svg", { viewBox: `0 0 ${WIDTH} ${height}` }, ...children);

// One pattern serves every picture, so it lives where no redrawing or hiding reaches it.
document.body.append(svg("svg", { class: "patterns", "aria-hidden": true },
  svg("pattern", { id: "hatch", width: 7, height: 7, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" }, line(1, 0, 1, 7, "hatch"))));

function arrow(from, to, radius, bend, directed) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const middle = { x: (from.x + to.x) / 2 + (bend * (to.y - from.y)) / length, y: (from.y + to.y) / 2 - (bend * (to.x - from.x)) / length };
  const towards = (point, distance, sideways = 0) => {
    const angle = Math.atan2(middle.y - point.y, middle.x - point.x), [c, s] = [Math.cos(angle), Math.sin(angle)];
    return `${point.x + distance * c - sideways * s} ${point.y + distance * s + sideways * c}`;
  };
  const shaft = `M${towards(from, radius)}Q${middle.x} ${middle.y} ${towards(to, radius + (directed ? 9 : 0))}`;
  const tip = `M${towards(to, radius + 1)}L${towards(to, radius + 11, 4.5)}L${towards(to, radius + 11, -4.5)}Z`;
  const at = (axis) => 0.36 * from[axis] + 0.48 * middle[axis] + 0.16 * to[axis]; // off centre, where arrows cross less
  return { shaft, tip: directed ? tip : "", x: at("x"), y: at("y") };
}

function graph(picture) {
  const nodes = picture.nodes.map(([name, x, y, share, note]) => ({ name, x, y, share, note }));
  const inside = nodes.length <= 16 && nodes.every(({ name }) => [...name].length <= 2);
  const radius = inside ? 18 : 7;
  const arrows = picture.arrows.map(([tail, head, weight, counts]) => {
    const twin = picture.directed && picture.arrows.some(([u, v]) => u === head && v === tail);
    const { shaft, tip, x, y } = arrow(nodes[tail], nodes[head], radius, twin ? 24 : 0, picture.directed);
    return svg("g", { class: counts ? "arrow counts" : "arrow" }, svg("path", { d: shaft }), svg("path", { d: tip, class: "tip" }), label(x, y + 4, weight, "middle", "halo"));
  });
  const height = Math.max(...nodes.map(({ y }) => y)) + 30;
  const discs = nodes.map(({ name, x, y, share, note }, u) => {
    const [side, away] = x < WIDTH / 2 ? ["end", -radius - 6] : ["start", radius + 6];
    const ring = 2 * Math.PI * (radius + 3);
    return svg("g", { class: share === 1 ? "disc chosen" : "disc", "data-node": u, transform: `translate(${x} ${y})` },
      svg("circle", { r: radius }),
      svg("circle", { r: radius + 3, class: "share", transform: "rotate(-90)", "stroke-dasharray": `${share < 1 ? share * ring : 0} ${ring}` }),
      inside ? label(0, 5, name, "middle", "name") : label(away, 4, clipped(name, 8), side, "tick"),
      x === WIDTH / 2 ? label(0, -radius - 10, note, "middle", "note halo") : label(away * 1.15, 5, note, side, "note halo"));
  });
  return [canvas(height, ...arrows, ...discs)];
}

function scale(values, from, to, margin) {
  let low = Math.min(...values), high = Math.max(...values);
  const pad = high > low ? (high - low) * margin : Math.abs(high) / 10 || 1;
  if (low !== 0 || high === 0) low -= pad;
  high += pad;
  const rough = (high - low) / 5, power = 10 ** Math.floor(Math.log10(rough));
  const gap = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const ticks = [0, 1, 2, 3, 4, 5].map((k) => (Math.ceil(low / gap) + k) * gap).filter((tick) => tick <= high + gap / 1e6);
  return Object.assign((value) => from + ((to - from) * (value - low)) / (high - low), { ticks });
}

function curve({ stroke, points }, x, y) {
  if (stroke === "points") return svg("g", {}, ...points.map(([a, b]) => svg("circle", { class: stroke, cx: x(a), cy: y(b), r: 4 })));
  const outline = stroke === "area" ? [[points[0][0], 0], ...points, [points.at(-1)[0], 0]] : points;
  return svg("polyline", { class: stroke, points: outline.map(([a, b]) => `${x(a)},${y(b)}`).join(" ") });
}

function chart(picture) {
  const [left, right, top, bottom] = [44, WIDTH - 16, 10, 200];
  const points = picture.series.flatMap((series) => series.points);
  const x = scale(points.map((p) => p[0]), left, right, 0);
  const y = scale([...points.map((p) => p[1]), ...picture.heights], bottom, top, 0.12);
  const marks = picture.places.length ? [...picture.places.entries()].filter(([k]) => k % 2 === 0) : x.ticks.map((tick) => [tick, brief(tick)]);
  const grid = [
    ...y.ticks.flatMap((tick) => [line(left, y(tick), right, y(tick), "axis"), label(left - 6, y(tick) + 4, brief(tick), "end", "tick")]),
    ...marks.flatMap(([tick, text]) => [line(x(tick), bottom, x(tick), bottom + 4, "axis"), label(x(tick), bottom + 17, text, "middle", "tick")]),
  ];
  const [name, at] = picture.rule ?? [];
  const rule = picture.rule ? [line(x(at), top, x(at), bottom, "dotted"), label(x(at) + 4, bottom - 6, name, "start", "tick halo")] : [];
  const dots = picture.dots.flatMap(([text, a, b, below]) => {
    const anchor = x(a) < left + 40 ? "start" : x(a) > right - 40 ? "end" : "middle";
    return [svg("circle", { class: "dot", cx: x(a), cy: y(b), r: 5 }), label(x(a), y(b) + (below ? 20 : -10), text, anchor, "halo")];
  });
  const sample = (stroke) => curve({ stroke: stroke === "area" ? "solid" : stroke, points: stroke === "points" ? [[13, 5]] : [[0, 5], [26, 5]] }, Number, Number);
  const key = picture.series.map(({ legend, stroke }) => html("span", {}, svg("svg", { viewBox: "0 0 26 10" }, sample(stroke)), typeset("span", legend)));
  return [
    canvas(bottom + 22, ...[grid, picture.series.map((series) => curve(series, x, y)), rule, dots].map((layer) => svg("g", {}, ...layer))),
    typeset("div", picture.axis, { class: "axis-name" }),
    html("div", { class: "legend" }, ...key),
  ];
}

function bars(picture) {
  const room = (column) => 12 + 7.5 * Math.max(1, ...picture.bars.map((bar) => clipped(bar[column], 16).length));
  const [left, right, height] = [room(0), WIDTH - room(2), 24 * picture.bars.length];
  const x = (share) => left + share * (right - left);
  const rows = picture.bars.map(([name, share, note, tone, ceiling], k) =>
    svg("g", { transform: `translate(0 ${4 + 24 * k})` },
      svg("rect", { class: "track", x: left, width: right - left, height: 16 }),
      svg("rect", { class: tone, x: left, width: x(share) - left, height: 16 }),
      label(left - 6, 13, clipped(name, 16), "end"), label(WIDTH - 2, 13, note, "end", "tick"),
      ...(ceiling === null ? [] : [line(x(ceiling), -3, x(ceiling), 19, "mark")])));
  return [canvas(height + 4, ...rows)];
}

function lanes(picture) {
  const x = (value) => 4 + (value / (picture.length || 1)) * (WIDTH - 8), height = 62 * picture.lanes.length;
  const rows = picture.lanes.map(([caption, stretches], k) =>
    svg("g", { transform: `translate(0 ${62 * k})` },
      label(4, 15, caption, "start", "tick"), svg("rect", { class: "track", x: 4, y: 22, width: WIDTH - 8, height: 32 }),
      ...stretches.flatMap(([name, start, end, tone]) => {
        const width = x(end) - x(start), text = width < 14 ? "" : clipped(name, Math.max(2, Math.floor(width / 7)));
        return [svg("rect", { class: tone, x: x(start), y: 22, width, height: 32 }), label(x(start) + width / 2, 43, text, "middle", tone === "hatched" ? "halo" : "on-" + tone)];
      })));
  const cursor = picture.cursor === null ? [] : rows.map((_, k) => line(x(picture.cursor), 62 * k + 19, x(picture.cursor), 62 * k + 58, "mark"));
  return [canvas(height, ...rows, ...cursor)];
}

function grid(picture) {
  const row = (cells, i) => html("tr", {}, ...cells.map(([text, tone], j) => html(i && j ? "td" : "th", { class: tone }, text)));
  return [html("table", {}, ...picture.rows.map(row))];
}

function parts(picture) {
  const chip = ([name, tone]) => html("span", { class: `chip ${tone}` }, (tone === "strong" ? "+ " : "") + name);
  const box = (chips, j) => html("div", { class: "part" }, html("div", { class: "soft" }, "T", html("sub", {}, String(j + 1))), ...chips.map(chip));
  return [html("div", { class: "parts" }, ...picture.parts.map(box))];
}

function figure(picture, style = "") {
  const draw = { graph, chart, bars, lanes, grid, parts }[picture.kind];
  return html("figure", { class: style }, typeset("figcaption", picture.title), ...draw(picture));
}
