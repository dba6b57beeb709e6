// Shows the answer to a preview: the verdict beside the form, and faults and what was read beside their fields.

import { button, drawing, element } from "./elements.js";
import { liesIn } from "./keys.js";
import { showQuestions } from "./questions.js";
import { goTo } from "./steps.js";
import { filled, words } from "./words.js";

const $ = (selector) => document.querySelector(selector);
const boxes = (place = "#form") => [...document.querySelectorAll(`${place} [data-key]`)];
// The note's own styles, kept apart from the page's. The questions show in the slot, under the first sentence.
const firstSentence = element("div");
const findings = element("div");
const styles = ["first-page.css", "verdict.css"].map((href) => element("link", { rel: "stylesheet", href }));
$("#verdict").attachShadow({ mode: "open" }).append(...styles, firstSentence, element("slot"), findings);
$("#short-verdict").onclick = () => $("#panel").scrollIntoView();

// The innermost field that the key lies in. A step has no box for a table, so its first field within it stands for it.
function boxOf(key, place) {
  const all = boxes(place);
  return all.findLast((box) => liesIn(key, box.dataset.key)) ?? all.find((box) => key && liesIn(box.dataset.key, key));
}

function pathOf(box) {
  const outer = box.parentElement.closest("[data-key]");
  return outer ? `${pathOf(outer)} › ${box.dataset.label}` : box.dataset.label;
}

function markFault(box, text) {
  box.hidden = false;
  box.querySelector(":scope > .error").append(`${text}\n`);
  box.querySelector(":scope > .control > :is(input, textarea, select)")?.setAttribute("aria-invalid", "true");
  for (let fold = box; (fold = fold.parentElement.closest("details")); ) fold.open = true;
  // The remedy for a table's fault may be among its folded inputs.
  box.querySelector(":scope > details")?.setAttribute("open", "");
}

function showFault({ key, text }) {
  const box = boxOf(key);
  const inQuestion = boxOf(key, "#questions");
  if (inQuestion) markFault(inQuestion, text);
  if (!box) return element("li", {}, text);
  markFault(box, text);
  return element("li", {}, button(pathOf(box), () => goTo(box)), `: ${text}`);
}

// The needed fields that are empty, by their steps
function showUnfilled(unfilled) {
  const steps = new Set(unfilled.map((box) => box.closest(".step")));
  const entries = [...steps].flatMap((step) => {
    const links = unfilled.filter((box) => step.contains(box)).map((box) => button(box.dataset.label, () => goTo(box)));
    return [element("dt", {}, step.stepTitle), element("dd", {}, ...links)];
  });
  $("#unfilled dl").replaceChildren(...entries);
  $("#unfilled").hidden = !unfilled.length;
}

function showVerdict(html) {
  // From the note's templates, which escape the user's text
  findings.innerHTML = html;
  findings.querySelector(".questions")?.remove();
  firstSentence.replaceChildren(...findings.querySelectorAll(".answer"));
}

function showRead(read, plots) {
  for (const [key, text] of Object.entries(read)) boxOf(key)?.querySelector(":scope > .read").append(text, " ");
  for (const [key, { svg, title, caption }] of Object.entries(plots)) {
    boxOf(key)?.querySelector(":scope > .read").append(element("figure", {}, drawing(svg, title), element("figcaption", {}, caption)));
  }
}

// A verdict that is out of date must not pass for the present one.
export function showWorking() {
  $("#inputs").ariaBusy = true;
  $("#short-verdict").textContent = words.working;
  $("#short-verdict").classList.remove("fails", "open");
}

// While a job has `unfilled` fields it gets no verdict, as that would rest on defaults.
export function showAnswer(given, unfilled = []) {
  const waiting = { faults: given.faults, fails: false, answer: filled(words.count_to_fill_in, { count: unfilled.length }) };
  const shown = unfilled.length ? waiting : given;
  const { faults = [], html = "", answer = "", fails = true, scope = "", assumptions = [], read = {}, plots = {}, locations } = shown;
  document.querySelectorAll("#inputs [data-key] > :is(.error, .read)").forEach((each) => each.replaceChildren());
  document.querySelectorAll("[aria-invalid]").forEach((each) => each.removeAttribute("aria-invalid"));
  showUnfilled(unfilled);
  if (!faults.length) showQuestions(shown.questions ?? []);
  $("#faults ul").replaceChildren(...faults.map(showFault));
  $("#faults").hidden = !faults.length;
  showVerdict(html);
  $("#scope").textContent = scope;
  $("#assumptions").hidden = !assumptions.length;
  $("#assumptions ul").replaceChildren(...assumptions.map((text) => element("li", {}, text)));
  $("#short-verdict").textContent = answer;
  $("#short-verdict").classList.toggle("fails", fails);
  $("#short-verdict").classList.toggle("open", Boolean(shown.is_open));
  showRead(read, plots);
  if (locations) $("#locations").replaceChildren(...Object.entries(locations).map(([name, text]) => new Option(text, name)));
  const inputs = boxes().filter((box) => box.matches(".field") && box.dataset.key.includes(".") && !box.matches(".entry, .entry *"));
  $("#keys").replaceChildren(...inputs.map((box) => new Option(pathOf(box), box.dataset.key)));
  $("#inputs").ariaBusy = false;
}
