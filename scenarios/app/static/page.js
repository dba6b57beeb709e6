// The page as a whole: opening, editing, running and saving.

import { button, element, fileButton, takeDrops } from "./elements.js";
import { drawTable } from "./fields.js";
import { showAnswer, showWorking } from "./panel.js";
import { addressOf, ask, limits, notify, upload } from "./requests.js";
import { words } from "./words.js";

const $ = (selector) => document.querySelector(selector);
const TYPING_PAUSE_MS = 150;
const POLL_MS = 400;
// Each start of the program has its own address, and so its own draft.
const DRAFT = location.pathname;

const start = await ask("start");
let { tables, isEdited } = JSON.parse(sessionStorage.getItem(DRAFT)) ?? { tables: start.tables, isEdited: start.tables !== null };
let edits = 0;
let pause, poll;

function show(view) {
  for (const tab of document.querySelectorAll("[data-view]")) {
    $(`#${tab.dataset.view}`).hidden = tab.dataset.view !== view;
    tab.ariaCurrent = tab.dataset.view === view ? "page" : null;
  }
  if (view === "note") followRun();
}

function keepDraft(edited) {
  isEdited = edited;
  try {
    sessionStorage.setItem(DRAFT, JSON.stringify({ tables, isEdited }));
  } catch {
    // Too large for the browser; the program has it from the next preview.
    sessionStorage.removeItem(DRAFT);
  }
}

async function preview() {
  const edit = ++edits;
  const answer = await ask("preview", "POST", tables);
  if (edit !== edits) return;
  // Requests can reach the program out of order.
  if (answer?.overtaken) preview();
  else showAnswer(answer ?? { faults: [{ key: "", text: words.no_verdict }], answer: words.no_verdict });
}

function edit(changed) {
  tables = changed;
  edits += 1;
  notify("");
  keepDraft(true);
  showWorking();
  clearTimeout(pause);
  pause = setTimeout(preview, TYPING_PAUSE_MS);
}

function drawForm() {
  $("#form").replaceChildren(...drawTable(start.form, { key: "", get: () => tables, set: edit }, drawForm));
  const sections = start.form.fields.filter((field) => field.common && field.kind !== "text");
  const go = (name) => $(`#form > [data-key=${name}]`).scrollIntoView();
  $("#sections").replaceChildren(...sections.map(({ name, label }) => button(label, () => go(name))));
}

function showInputs() {
  drawForm();
  showAnswer({ scope: words.first_verdict_is_slow });
  showWorking();
  $("[data-view=inputs]").disabled = false;
  $("#actions").hidden = false;
  show("inputs");
  preview();
}

async function open(path, body, files = []) {
  if (isEdited && !confirm(words.replace_inputs)) return;
  const opened = await ask(path, "POST", body);
  if (!opened) return;
  await upload(files);
  tables = opened.tables;
  keepDraft(false);
  showInputs();
  scrollTo(0, 0);
}

async function openFiles(files) {
  const scenarios = files.filter((file) => /\.toml$/i.test(file.name));
  if (scenarios.length !== 1) return notify(words.one_scenario_only);
  const [scenario] = scenarios;
  open(`scenario?name=${encodeURIComponent(scenario.name)}`, scenario, files.filter((file) => file !== scenario));
}

function showRun(state) {
  const wasRunning = !$("#running").hidden;
  $("#running").hidden = !state.running;
  $("#cancel").hidden = !state.running;
  $("#run").hidden = Boolean(state.running);
  $("[data-view=note]").disabled = !state.finished;
  $("#outdated").hidden = !state.outdated;
  $("#confirm").hidden = !state.question;
  $("progress").hidden = Boolean(state.question);
  $("#lives").textContent = state.question ?? state.progress ?? words.preparing;
  if (state.done < state.total) $("progress").value = state.done / state.total;
  else $("progress").removeAttribute("value");
  clearTimeout(poll);
  if (state.running) poll = setTimeout(followRun, POLL_MS);
  if (!state.finished) $("iframe")?.remove();
  else if (!$("iframe")) $("#note").append(element("iframe", { src: addressOf("note"), title: words.calculation_note }));
  if (state.finished && wasRunning && !state.outdated) show("note");
  if (!state.finished && !$("#note").hidden) show("inputs");
  if (state.faults && wasRunning) {
    notify(words.run_has_faults);
    showAnswer(state);
  }
}

async function followRun() {
  showRun((await ask("run")) ?? {});
}

async function run() {
  notify("");
  showRun({ running: true });
  clearTimeout(poll);
  showRun((await ask("run", "POST", tables)) ?? {});
}

const download = (what) => element("a", { href: addressOf(`downloads/${what}`), download: "" }).click();

async function save() {
  if (!(await ask("save", "POST", tables))) return;
  download("scenario");
  keepDraft(false);
}

limits.uploadMb = start.uploadMb;
$("#examples").append(...Object.entries(start.examples).map(([name, title]) => button(title, () => open(`examples/${name}`), "example")));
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
$("#save").onclick = save;
$("#save-results").onclick = () => download("results");
if (tables) showInputs();
else show("start");
followRun();
