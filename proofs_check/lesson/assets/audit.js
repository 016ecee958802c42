// Without this script every claim is on the page; with it, one at a time.
const claims = byId("claims");
const sections = [...claims.children];

function open() {
  const chosen = sections.find((section) => "#" + section.id === location.hash);
  const id = chosen?.id ?? claims.dataset.first;
  for (const section of sections) section.hidden = section.id !== id;
  setMathematics(byId(id));
  for (const node of document.querySelectorAll(".node")) node.setAttribute("aria-current", node.getAttribute("href") === "#" + id);
  for (const edge of document.querySelectorAll(".edge")) edge.classList.toggle("near", edge.dataset.ends.split(" ").includes(id));
  chosen?.focus({ preventScroll: claims.offsetTop < innerHeight / 2 });
}
addEventListener("hashchange", open);
open();
