"use strict";
// What every page needs. A string goes in as a text node, so a name is never read as markup.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);

function fill(node, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children);
  return node;
}
const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const alreadySet = new Map();
function setMathematics(root) {
  for (const span of root.querySelectorAll(".math:not(.set)")) {
    const tex = span.dataset.tex;
    if (!alreadySet.has(tex)) alreadySet.set(tex, katex.renderToString(tex, { throwOnError: false }));
    span.innerHTML = alreadySet.get(tex);
    span.classList.add("set");
  }
  return root;
}

// Only the project's own prose comes this way.
const typeset = (tag, markup, attributes = {}) => setMathematics(Object.assign(html(tag, attributes), { innerHTML: markup }));
