// Shows the answer to a preview: the verdict beside the form, and faults and what was read beside their fields.

import { button, element } from "./elements.js";
import { words } from "./words.js";

const $ = (selector) => document.querySelector(selector);
const boxes = () => [...document.querySelectorAll("#form [data-key]")];
// The note's own styles, kept apart from the page's
const verdict = element("div");
const styles = ["first-page.css", "verdict.css"].map((href) => element("link", { rel: "stylesheet", href }));
$("#verdict").attachShadow({ mode: "open" }).append(...styles, verdict);
$("#short-verdict").onclick = () => $("#panel").scrollIntoView();

// The innermost field that the key lies in
const boxOf = (key) => boxes().findLast((box) => `${key}.`.startsWith(`${box.dataset.key}.`));

function pathOf(box) {
  const outer = box.parentElement.closest("[data-key]");
  return outer ? `${pathOf(outer)} › ${box.dataset.label}` : box.dataset.label;
}

function showFault({ key, text }) {
  const box = boxOf(key);
  if (!box) return element("li", {}, text);
  box.querySelector(":scope > .error").append(`${text}\n`);
  box.querySelector(":scope > .control > :is(input, textarea, select)")?.setAttribute("aria-invalid", "true");
  for (let fold = box; (fold = fold.parentElement.closest("details")); ) fold.open = true;
  // The remedy for a table's fault may be among its folded inputs.
  box.querySelector(":scope > details")?.setAttribute("open", "");
  const go = () => {
    box.querySelector("input:not([hidden]), textarea, select, button").focus({ preventScroll: true });
    box.scrollIntoView();
  };
  return element("li", {}, button(pathOf(box), go), `: ${text}`);
}

// A verdict that is out of date must not pass for the present one.
export function showWorking() {
  $("#inputs").ariaBusy = true;
  $("#short-verdict").textContent = words.working;
  $("#short-verdict").classList.remove("fails");
}

export function showAnswer({ faults = [], html = "", answer = "", fails = true, scope = "", assumptions = [], read = {}, plots = {}, locations }) {
  document.querySelectorAll("#form :is(.error, .read)").forEach((each) => each.replaceChildren());
  document.querySelectorAll("[aria-invalid]").forEach((each) => each.removeAttribute("aria-invalid"));
  $("#faults ul").replaceChildren(...faults.map(showFault));
  $("#faults").hidden = !faults.length;
  $("#preview").hidden = faults.length > 0;
  // From the note's templates, which escape the user's text
  verdict.innerHTML = html;
  $("#scope").textContent = scope;
  $("#assumptions").hidden = !assumptions.length;
  $("#assumptions ul").replaceChildren(...assumptions.map((text) => element("li", {}, text)));
  $("#short-verdict").textContent = answer;
  $("#short-verdict").classList.toggle("fails", fails);
  for (const [key, text] of Object.entries(read)) boxOf(key)?.querySelector(":scope > .read").append(text);
  for (const [key, { svg, title, caption }] of Object.entries(plots)) {
    // The drawing escapes the user's text, as in the note
    const drawing = Object.assign(element("div"), { innerHTML: svg, role: "img", ariaLabel: title });
    boxOf(key)?.querySelector(":scope > .read").append(element("figure", {}, drawing, element("figcaption", {}, caption)));
  }
  if (locations) $("#locations").replaceChildren(...Object.entries(locations).map(([name, text]) => new Option(text, name)));
  const inputs = boxes().filter((box) => box.matches(".field") && box.dataset.key.includes(".") && !box.matches(".entry, .entry *"));
  $("#keys").replaceChildren(...inputs.map((box) => new Option(pathOf(box), box.dataset.key)));
  $("#inputs").ariaBusy = false;
}
