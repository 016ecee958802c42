// Without this script every claim is on the page; with it, one at a time.
const claims = byId("claims");
const sections = [...claims.children];

function open() {
  const chosen = sections.find((section) => new URL("#" + section.id, location).hash === location.hash);
  const id = chosen?.id ?? claims.dataset.first;
  for (const section of sections) section.hidden = section.id !== id;
  setMathematics(sections.find((section) => section.id === id));
  for (const node of document.querySelectorAll(".node")) node.setAttribute("aria-current", node.getAttribute("href") === "#" + id);
  for (const edge of document.querySelectorAll(".edge")) edge.classList.toggle("near", [edge.dataset.from, edge.dataset.to].includes(id));
  chosen?.focus({ preventScroll: claims.offsetTop < innerHeight / 2 });
}
addEventListener("hashchange", open);
open();
