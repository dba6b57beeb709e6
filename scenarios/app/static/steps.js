// Draws a job as steps. All are in the page, and one is in view.

import { button, drawing, element } from "./elements.js";
import { ANY, drawField, foldedAway } from "./fields.js";
import { fieldAt, slotAt, valueAt } from "./keys.js";
import { filled, words } from "./words.js";

const $ = (selector) => document.querySelector(selector);
const CONTROL = "input:not([hidden]), textarea, select, button";

// A field that stands without its table. `changes` take the place of what the form says of it.
export function drawAlone(form, whole, key, changes = {}) {
  const known = fieldAt(form, whole.get(), key);
  const field = known ? { ...known, label: known.label_alone ?? key, applies_if: null, ...changes } : { ...ANY, label: key };
  return drawField(field, slotAt(whole, key, field));
}

function drawAsk({ key, need, shown, field, hint, label }, { start, whole }) {
  const changes = { required: need === "needed", pictures: start.pictures[key], ...(hint && { hint }), ...(label && { label }) };
  if (!hint && field.hint === field.label_alone) changes.hint = "";
  // A default in grey would pass for a value.
  if (changes.required) changes.default = null;
  if (shown.length) {
    const fields = field.item.fields.map((inner) => ({ ...inner, common: inner.required || shown.includes(inner.name) }));
    changes.item = { ...field.item, fields };
  }
  const box = drawAlone(start.form, whole, key, changes);
  if (changes.required) box.dataset.needed = "";
  return box;
}

function drawChoice(choice, { job, whole, redraw }) {
  const pick = (place) => {
    whole.set(job.withOption(whole.get(), choice, place));
    redraw();
    $(`[data-choice="${choice.choice}"] [aria-pressed=true]`)?.focus();
  };
  const buttons = choice.options.map((option, place) => {
    const isChosen = option === choice.option;
    return Object.assign(button(option.label, () => isChosen || pick(place), "segment"), { ariaPressed: isChosen });
  });
  const segments = element("div.segments", { role: "group", ariaLabel: choice.label }, ...buttons);
  const box = element("div.field.choice", {}, element("span", {}, choice.label), segments);
  box.dataset.choice = choice.choice;
  return box;
}

// A click on a label of the drawing goes to its field.
function drawPicture({ svg, title, keys }) {
  const picture = drawing(svg, title);
  picture.querySelectorAll("text").forEach((text, place) => {
    text.dataset.names = keys[place];
    text.onclick = () => goTo($(`#form [data-key="${keys[place]}"]`));
  });
  return picture;
}

function drawParts({ parts, gives_columns }, context) {
  if (gives_columns) {
    const names = parts.filter(({ key }) => key).map(({ field }) => field.label_alone).join(words.between_names);
    const choices = parts.filter(({ choice }) => choice).map((choice) => drawChoice(choice, context));
    return [...choices, element("p.read", {}, filled(words.columns, { names }))];
  }
  const isFolded = ({ key, need }) => need === "rare" && valueAt(context.whole.get(), key) === undefined;
  const draw = (part) => {
    if (part.picture) return drawPicture(context.start.drawings[part.picture]);
    return part.choice ? drawChoice(part, context) : drawAsk(part, context);
  };
  return [...parts.filter((part) => !isFolded(part)).map(draw), ...foldedAway(parts.filter(isFolded).map(draw))];
}

function drawOthers({ job, start, whole }) {
  const boxes = job.otherKeys(whole.get()).map((key) => drawAlone(start.form, whole, key, { required: false }));
  return boxes.length ? [element("div.others", {}, element("h3", {}, words.other_inputs), ...boxes)] : [];
}

// `context` has the job, what the program said at the start, the slot of the whole scenario, and what the page does.
export function drawSteps(context) {
  const { job, whole, keep, run } = context;
  const steps = job.stepsFor(whole.get());
  const show = (place) => {
    job.memory.step = place;
    keep();
    sections.forEach((section, other) => (section.hidden = other !== place));
    tabs.forEach((tab, other) => (tab.ariaCurrent = other === place ? "step" : null));
  };
  const turnTo = (place) => {
    show(place);
    scrollTo(0, 0);
    tabs[place].scrollIntoView({ block: "nearest", inline: "center" });
    sections[place].querySelector("h2").focus({ preventScroll: true });
  };
  const sections = steps.map((step, place) => {
    const isLast = place === steps.length - 1;
    const back = place > 0 && button(words.back, () => turnTo(place - 1), "plain");
    const onward = isLast ? button(words.run, run, "main.run") : button(words.next, () => turnTo(place + 1), "main");
    const heading = [element("h2", { tabIndex: -1 }, step.title), element("p.hint", {}, step.about)];
    const others = isLast ? drawOthers(context) : [];
    const footer = element("footer", {}, back, onward);
    return element("section.step", { reveal: () => show(place), stepTitle: step.title }, ...heading, ...drawParts(step, context), ...others, footer);
  });
  const tabs = steps.map(({ title }, place) => button(title, () => turnTo(place), "step-tab"));
  $("#form").replaceChildren(...sections);
  $("#sections").replaceChildren(...tabs);
  show(job.memory.step);
}

// The needed fields that are empty. Each step that has none is ticked.
export function unfilledBoxes(tables) {
  const boxes = [...document.querySelectorAll("#form [data-needed]")].filter((box) => valueAt(tables, box.dataset.key) === undefined);
  const tabs = document.querySelectorAll(".step-tab");
  document.querySelectorAll(".step").forEach((step, place) => tabs[place].classList.toggle("done", !boxes.some((box) => step.contains(box))));
  return boxes;
}

// Brings a field into view, in whichever step or fold it is.
export function goTo(box) {
  if (!box) return;
  box.closest(".step")?.reveal();
  for (let fold = box; (fold = fold.parentElement.closest("details")); ) fold.open = true;
  box.querySelector(CONTROL).focus({ preventScroll: true });
  box.scrollIntoView({ block: "center" });
}

// The label of the field being edited stands out in the drawings.
$("#form").addEventListener("focusin", ({ target }) => {
  const key = target.closest("[data-key]")?.dataset.key;
  document.querySelectorAll("[data-names]").forEach((text) => text.classList.toggle("current", text.dataset.names === key));
});
