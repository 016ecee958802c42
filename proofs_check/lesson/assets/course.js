// The course: one chapter at a time. A figure looks up the scene for its position, and computes nothing.

// Makes `old` like `fresh` in place, so that the focus stays where it is and shapes can glide.
function morph(old, fresh) {
  if (old.nodeName !== fresh.nodeName || !old.attributes) return old.isEqualNode(fresh) || old.replaceWith(fresh);
  for (const { name } of [...old.attributes]) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  const [own, wanted] = [[...old.childNodes], [...fresh.childNodes]];
  own.slice(wanted.length).forEach((child) => child.remove());
  wanted.forEach((child, k) => (own[k] ? morph(own[k], child) : old.append(child)));
}

function play(section) {
  const [form, stage, toggled] = [".knobs", ".stage", "[type=hidden]"].map((selector) => section.querySelector(selector));

  function show() {
    const [pictures, values] = data.scenes[section.id][[...new FormData(form).values()].join()];
    const fresh = html("div", { class: "stage" }, ...pictures.map((k) => figure(data.pictures[k])));
    for (const disc of toggled ? fresh.querySelectorAll(".disc") : []) {
      fill(disc, { role: "checkbox", tabindex: 0, "aria-checked": disc.classList.contains("chosen") }, []);
    }
    morph(stage, fresh);
    for (const slider of form.querySelectorAll("[type=range]")) {
      slider.nextSibling.textContent = slider.ariaValueText = slider.dataset.options.split("|")[slider.value];
    }
    for (const place of section.querySelectorAll("[data-value]")) place.textContent = values[place.dataset.value];
    for (const part of section.querySelectorAll("[data-when]")) part.hidden = part.dataset.when !== "always" && !values[part.dataset.when];
  }

  function toggle(event) {
    const disc = event.target.closest("[role=checkbox]");
    if (!disc || (event.key && event.key !== " " && event.key !== "Enter")) return;
    event.preventDefault();
    toggled.value ^= 1 << disc.dataset.node;
    show();
  }

  form.addEventListener("input", show);
  form.addEventListener("submit", (event) => event.preventDefault());
  stage.addEventListener("click", toggle);
  stage.addEventListener("keydown", toggle);
  show();
}

function oneLineAtATime(list) {
  const waiting = [...list.children].slice(1);
  if (!waiting.length) return;
  const [next, all] = [html("button", { class: "next" }), html("button", {}, "Show all")];
  const buttons = html("p", { class: "reveal" }, next, all);

  function reveal(count) {
    const shown = waiting.splice(0, count);
    for (const item of shown) item.hidden = false;
    next.textContent = `Next line (${list.children.length - waiting.length + 1} of ${list.children.length})`;
    if (waiting.length) return;
    shown[0].focus();
    buttons.remove();
  }

  for (const item of waiting) item.hidden = true;
  next.addEventListener("click", () => reveal(1));
  all.addEventListener("click", () => reveal(waiting.length));
  fill(list, { "aria-live": "polite" }, []).after(buttons);
  reveal(0);
}

const articles = [...document.querySelectorAll("article")];
const prepared = new Set();

function prepare(article) {
  prepared.add(setMathematics(article));
  article.querySelectorAll(".play").forEach(play);
  article.querySelectorAll(".proof ol").forEach(oneLineAtATime);
  for (const place of article.querySelectorAll("[data-picture]")) place.append(figure(data.pictures[place.dataset.picture]));
}

function open() {
  const chosen = articles.find((article) => "#" + article.id === location.hash) ?? articles[0];
  for (const article of articles) article.hidden = article !== chosen;
  for (const link of document.querySelectorAll("nav a")) link.setAttribute("aria-current", link.hash === "#" + chosen.id);
  if (!prepared.has(chosen)) prepare(chosen);
  if (location.hash) chosen.focus({ preventScroll: true });
  scrollTo(0, 0);
}
addEventListener("hashchange", open);
open();
