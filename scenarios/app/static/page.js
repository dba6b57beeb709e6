// The page as a whole: opening, editing, running and saving.

import { button, element, fileButton, takeDrops } from "./elements.js";
import { drawTable, hideWhatDoesNotApply } from "./fields.js";
import { Job } from "./job.js";
import { givenKeys, valueAt } from "./keys.js";
import { drawOutcome } from "./outcome.js";
import { showAnswer, showWorking } from "./panel.js";
import { answering, forgetQuestions, redrawQuestions } from "./questions.js";
import { addressOf, ask, limits, notify, upload } from "./requests.js";
import { drawSteps, goTo, unfilledBoxes } from "./steps.js";
import { isTable } from "./values.js";
import { filled, words } from "./words.js";

const $ = (selector) => document.querySelector(selector);
const TYPING_PAUSE_MS = 150;
const POLL_MS = 400;
// Each start of the program has its own address, and so its own draft.
const DRAFT = location.pathname;

const start = await ask("start");
// Besides the tables: the memory of the job, if they came from one, and an example's values that are still untouched
let draft = JSON.parse(sessionStorage.getItem(DRAFT)) ?? { tables: start.tables, isEdited: start.tables !== null };
let edits = 0;
let pause, poll;

const whole = { key: "", get: () => draft.tables, set: editInForm };
const currentJob = () => draft.job && new Job(start.jobs[draft.job.name], start.form, draft.job);
const isInSteps = () => Boolean(draft.job) && !draft.job.showsFullForm;

function show(view) {
  for (const tab of document.querySelectorAll("[data-view]")) {
    $(`#${tab.dataset.view}`).hidden = tab.dataset.view !== view;
    tab.ariaCurrent = tab.dataset.view === view ? "page" : null;
  }
  if (view === "note" || view === "outcome") followRun();
}

function keepDraft() {
  try {
    sessionStorage.setItem(DRAFT, JSON.stringify(draft));
  } catch {
    // Too large for the browser; the program has it from the next preview.
    sessionStorage.removeItem(DRAFT);
  }
}

// While a job is still being filled in, only a value that was typed can be at fault.
function isAboutTypedValue({ key }) {
  const value = valueAt(draft.tables, key);
  return value !== undefined && !isTable(value) && key !== "loads";
}

async function preview() {
  const edit = ++edits;
  const answer = (await ask("preview", "POST", draft.tables)) ?? { faults: [{ key: "", text: words.no_verdict }], answer: words.no_verdict };
  if (edit !== edits) return;
  // Requests can reach the program out of order.
  if (answer.overtaken) return preview();
  // A question may have been answered beside the results, which are then out of date.
  if (!$("#outcome").hidden) followRun();
  const unfilled = unfilledBoxes(draft.tables);
  showAnswer(unfilled.length ? { faults: answer.faults?.filter(isAboutTypedValue) } : answer, unfilled);
}

function markExampleValues() {
  const untouched = draft.exampleValues ?? {};
  for (const [key, value] of Object.entries(untouched)) {
    if (JSON.stringify(valueAt(draft.tables, key)) !== JSON.stringify(value)) delete untouched[key];
  }
  const fields = [...document.querySelectorAll("#form [data-key]")];
  fields.forEach((box) => box.classList.toggle("of-example", box.dataset.key in untouched));
  const count = document.querySelectorAll(".of-example").length;
  $("#example-values").textContent = filled(words.example_values, { count });
  $("#example-values").hidden = !count;
}

// What follows the tables without a new drawing of the form
function followTables() {
  hideWhatDoesNotApply($("#form"), draft.tables);
  for (const link of document.querySelectorAll("#sections [name]")) link.hidden = $(`#form > [data-key=${link.name}]`).hidden;
  markExampleValues();
  document.querySelectorAll("#run, .run").forEach((each) => (each.textContent = draft.tables.design ? words.find_repair : words.run));
  keepDraft();
}

function edit(changed) {
  draft.tables = changed;
  draft.isEdited = true;
  edits += 1;
  notify("");
  followTables();
  // A field that was edited may draw itself again.
  queueMicrotask(followTables);
  showWorking();
  clearTimeout(pause);
  pause = setTimeout(preview, TYPING_PAUSE_MS);
}

function editInForm(changed) {
  edit(changed);
  redrawQuestions();
}

function editInQuestion(changed) {
  edit(changed);
  drawForm();
}

function drawFullForm() {
  $("#form").replaceChildren(...drawTable(start.form, whole, drawForm));
  const sections = start.form.fields.filter((field) => field.common && field.kind !== "text");
  const go = (name) => $(`#form > [data-key=${name}]`).scrollIntoView();
  $("#sections").replaceChildren(...sections.map(({ name, label }) => Object.assign(button(label, () => go(name)), { name })));
}

function drawForm() {
  const job = currentJob();
  $("#job-bar").hidden = !job;
  $("#job-bar h2").textContent = job?.title ?? "";
  $("#switch-form").textContent = isInSteps() ? words.full_form : words.back_to_steps;
  $("#inputs").classList.toggle("in-steps", isInSteps());
  if (isInSteps()) drawSteps({ job, start, whole, redraw: drawForm, keep: keepDraft, run });
  else drawFullForm();
  followTables();
}

function showInputs() {
  drawForm();
  forgetQuestions();
  showAnswer({ scope: words.first_verdict_is_slow }, unfilledBoxes(draft.tables));
  showWorking();
  $("[data-view=inputs]").disabled = false;
  $("#actions").hidden = false;
  show("inputs");
  preview();
}

// `draftOf` is given the tables that the program opened, and gives what the draft starts with.
async function open(path, body, files = [], draftOf = (tables) => ({ tables })) {
  if (draft.isEdited && !confirm(words.replace_inputs)) return;
  const opened = await ask(path, "POST", body);
  if (!opened) return;
  await upload(files);
  draft = { ...draftOf(opened.tables), isEdited: false };
  showInputs();
  scrollTo(0, 0);
  followRun();
}

function openJob(name) {
  const memory = { name, step: 0, picked: {}, aside: {} };
  open(`jobs/${name}`, undefined, [], () => ({ tables: new Job(start.jobs[name], start.form, memory).blank(), job: memory }));
}

function openExample(name) {
  const valuesOf = (tables) => Object.fromEntries(givenKeys(tables).map((key) => [key, valueAt(tables, key)]));
  open(`examples/${name}`, undefined, [], (tables) => ({ tables, exampleValues: valuesOf(tables) }));
}

async function openFiles(files) {
  const scenarios = files.filter((file) => /\.toml$/i.test(file.name));
  if (scenarios.length !== 1) return notify(words.one_scenario_only);
  const [scenario] = scenarios;
  open(`scenario?name=${encodeURIComponent(scenario.name)}`, scenario, files.filter((file) => file !== scenario));
}

// Puts an option of the design into the form, with the inputs for which it was found.
async function useOption(place) {
  const hasOtherChanges = !$("#outcome .outdated").hidden;
  if (hasOtherChanges && !confirm(words.replace_with_option)) return;
  const entered = await ask(`options/${place}`);
  if (!entered) return;
  const job = currentJob();
  job?.putAside(draft.tables);
  Object.assign(draft, { tables: entered.tables, withOption: JSON.stringify(entered.tables), isEdited: true });
  if (job) Object.assign(draft.job, { step: job.steps.length - 1, showsFullForm: draft.job.showsFullForm || !job.suits(draft.tables) });
  showInputs();
  scrollTo(0, 0);
}

async function showFinished(isFresh) {
  $("#note").append(element("iframe", { src: addressOf("note"), title: words.calculation_note }));
  const outcome = await ask("outcome");
  if (outcome?.tab) {
    Object.assign($("[data-view=outcome]"), { textContent: outcome.tab, hidden: false });
    $("#outcome > div").replaceChildren(...drawOutcome(outcome, useOption, () => show("note")));
  }
  if (!isFresh) return;
  show(outcome?.tab ? "outcome" : "note");
  scrollTo(0, 0);
}

function showRun(state) {
  const wasRunning = !$("#running").hidden;
  $("#running").hidden = !state.running;
  $("#cancel").hidden = !state.running;
  $("#run").hidden = Boolean(state.running);
  $("#inputs").classList.toggle("running", Boolean(state.running));
  $("[data-view=note]").disabled = !state.finished;
  $("#outdated").hidden = !state.outdated;
  $("#outcome .outdated").hidden = !state.outdated || draft.withOption === JSON.stringify(draft.tables);
  $("#confirm").hidden = !state.question;
  $("progress").hidden = Boolean(state.question);
  $("#lives").textContent = state.question ?? state.progress ?? (draft.tables?.design ? words.finding_repair : words.preparing);
  if (state.done < state.total) $("progress").value = state.done / state.total;
  else $("progress").removeAttribute("value");
  clearTimeout(poll);
  if (state.running) poll = setTimeout(followRun, POLL_MS);
  if (state.finished && !$("iframe")) showFinished(wasRunning && !state.outdated);
  if (!state.finished) {
    $("iframe")?.remove();
    $("[data-view=outcome]").hidden = true;
    if (!$("#note").hidden || !$("#outcome").hidden) show("inputs");
  }
  if (state.faults && wasRunning) {
    notify(words.run_has_faults);
    showAnswer(state);
  }
}

async function followRun() {
  showRun((await ask("run")) ?? {});
}

async function run() {
  const [unfilled] = unfilledBoxes(draft.tables);
  notify(unfilled ? words.run_has_faults : "");
  if (unfilled) {
    show("inputs");
    return goTo(unfilled);
  }
  draft.withOption = undefined;
  showRun({ running: true });
  clearTimeout(poll);
  showRun((await ask("run", "POST", draft.tables)) ?? {});
}

const download = (what) => element("a", { href: addressOf(`downloads/${what}`), download: "" }).click();

async function save() {
  if (!(await ask("save", "POST", draft.tables))) return;
  download("scenario");
  draft.isEdited = false;
  keepDraft();
}

async function downloadSheet() {
  const columns = currentJob()?.columns(draft.tables) ?? [];
  if (await ask(`sheet?${new URLSearchParams(columns.map(({ key }) => ["key", key]))}`, "POST", draft.tables)) download("sheet");
}

function jobCard([name, { title, about, picture }]) {
  const card = element("button.job", { type: "button", onclick: () => openJob(name) });
  card.dataset.job = name;
  card.append(element("span.picture", { innerHTML: picture, ariaHidden: true }), element("b", {}, title), element("span.hint", {}, about));
  return card;
}

function offerLanguages() {
  const languages = Object.entries(start.languages);
  $("#language").append(...languages.map(([code, name]) => new Option(name, code, false, code === start.language)));
  $("#language").hidden = languages.length < 2;
  $("#language").onchange = ({ target }) => {
    document.cookie = `language=${target.value}; path=${location.pathname}; samesite=strict`;
    location.reload();
  };
}

limits.uploadMb = start.uploadMb;
Object.assign(answering, { form: start.form, whole: { ...whole, set: editInQuestion } });
offerLanguages();
$("#jobs").append(...Object.entries(start.jobs).map(jobCard));
$("#examples").append(...Object.entries(start.examples).map(([name, title]) => button(title, () => openExample(name), "quiet.example")));
$("#switch-form").onclick = () => {
  draft.job.showsFullForm = !draft.job.showsFullForm;
  showInputs();
};
$("#form").addEventListener("sheet", downloadSheet);
$("#open").prepend(fileButton(words.choose, true, openFiles));
takeDrops($("#open"), openFiles);
// Left to the browser, a file dropped beside its field would replace the page.
takeDrops(document.documentElement, () => notify(words.drop_elsewhere));
document.querySelectorAll("[data-view]").forEach((tab) => (tab.onclick = () => show(tab.dataset.view)));
$("#form").onsubmit = (event) => event.preventDefault();
$("#notice").onclick = () => notify("");
$("#run").onclick = run;
$("#cancel").onclick = async () => showRun((await ask("run", "DELETE")) ?? {});
$("#confirm").onclick = async () => showRun((await ask("run/confirm", "POST")) ?? {});
$("#print").href = addressOf("note");
$("#short-form").href = addressOf("short-form");
$("#save").onclick = save;
$("#save-results").onclick = () => download("results");
if (draft.tables) showInputs();
else show("start");
followRun();
