// The verdict's open questions, each with the fields that answer it.

import { element } from "./elements.js";
import { fieldAt, valueAt } from "./keys.js";
import { drawAlone } from "./steps.js";
import { words } from "./words.js";

const section = document.querySelector("#questions");
const list = section.querySelector("ol");
// The slot of the whole scenario and the form, which the page gives
export const answering = { whole: null, form: null };

function drawFields(item) {
  const { form, whole } = answering;
  const keys = item.question.keys.filter((key) => fieldAt(form, whole.get(), key));
  const boxes = keys.map((key) => drawAlone(form, whole, key, { default: null, hint: "" }));
  item.querySelector(".answers").replaceChildren(...(boxes.length ? boxes : [element("p.hint", {}, words.in_full_form)]));
}

function drawQuestion(question) {
  const item = element("li", { question }, element("p", {}, element("b.answered", {}, words.answered), question.text), element("div.answers"));
  item.dataset.question = question.id;
  drawFields(item);
  return item;
}

// A question that was answered here stays, so that its field does not vanish under the user's fingers.
export function showQuestions(questions) {
  const isSame = (first, second) => first.id === second.id && String(first.keys) === String(second.keys);
  for (const item of [...list.children]) {
    const isOpen = questions.some((question) => isSame(question, item.question));
    const hasAnswer = item.question.keys.some((key) => valueAt(answering.whole.get(), key) !== undefined);
    item.classList.toggle("settled", !isOpen && hasAnswer);
    if (!isOpen && !item.contains(document.activeElement) && !(item.wasEdited && hasAnswer)) item.remove();
  }
  const isNew = (question) => ![...list.children].some((item) => isSame(question, item.question));
  list.append(...questions.filter(isNew).map(drawQuestion));
  section.hidden = !list.children.length;
}

// The questions that a run has left open, in a box of their own
export function drawQuestionsOfRun(questions, remark) {
  const items = element("ol", {}, ...questions.map(drawQuestion));
  return element("section.questions", { hidden: !questions.length }, element("h3", {}, words.questions), element("p.hint", {}, remark), items);
}

// After a change in the form, which may be to the same keys
export const redrawQuestions = () => document.querySelectorAll("[data-question]").forEach(drawFields);

export function forgetQuestions() {
  list.replaceChildren();
  section.hidden = true;
}

for (const type of ["input", "change"]) list.addEventListener(type, ({ target }) => (target.closest("[data-question]").wasEdited = true), true);
