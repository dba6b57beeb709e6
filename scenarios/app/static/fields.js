// Draws the form that form.py describes. Nothing here knows a key of a scenario.

import { controls } from "./controls.js";
import { button, element, select } from "./elements.js";
import { valueAt } from "./keys.js";
import { fits, fresh, isTable, slotIn } from "./values.js";
import { filled, words } from "./words.js";

// A value of no stated kind, as in a comparison
export const ANY = { kind: "either" };
ANY.options = [
  { kind: "words", option: words.several_values },
  { kind: "word", option: words.one_value },
  { kind: "list", option: words.a_list, item: ANY, entry_label: words.entry, add_label: words.add_entry },
  { kind: "table", option: words.a_table, tag: {}, fields: [], entry: ANY },
];
const isGroup = (field) => field.kind === "table" || field.kind === "list";
const isAlwaysGroup = (field) => isGroup(field) || (field.options?.every(isGroup) ?? false);
// Such a table counts whether it is given or not.
const hasDefaults = (field) => isTable(field.default) && Object.keys(field.default).length > 0;
let lastId = 0;

// One input with its label, hint and place for an error. `remove` is given for an entry of a list or table.
export function drawField(given, slot, remove) {
  const field = given.kind === "any" ? { ...given, ...ANY } : given;
  const box = element("div");
  Object.assign(box.dataset, { key: slot.key, label: field.label });
  box.field = field;
  // What each option last held, so that a look at another, or Remove pressed by mistake, loses nothing
  const earlier = new Map();
  let option = field.options?.find((each) => fits(each, slot.get() ?? field.default));
  if (!isAlwaysGroup(field)) option ??= field.options?.[0];

  const change = (value) => {
    slot.set(value);
    draw();
    box.querySelector("select, input:not([hidden]), textarea, button")?.focus();
  };
  const remember = () => slot.get() !== undefined && earlier.set(option, slot.get());
  const switchTo = (other) => {
    remember();
    option = other;
    change(earlier.get(other) ?? fresh(other ?? field, slot.get() ?? field.default));
  };
  const add = () => switchTo(option ?? field.options?.[0]);
  const leaveOut = () => {
    remember();
    change(undefined);
  };

  function draw() {
    const shown = option ? { ...field, ...option, default: fits(option, field.default) ? field.default : null } : field;
    const isOptional = isAlwaysGroup(field) && !field.required && !remove && !hasDefaults(field);
    const hint = element("p.hint", { id: `hint-${++lastId}` }, (isAlwaysGroup(field) && shown.about) || field.hint);
    const notes = [hint, element("p.error", { id: `error-${lastId}` }), element("p.read")];
    if (isOptional && (slot.get() === undefined || slot.get().length === 0)) {
      box.className = "absent";
      hint.textContent = field.hint;
      return box.replaceChildren(button(`+ ${field.label}`, add, "plain"), ...notes);
    }
    const choices = field.options?.map((each) => [each, each.option]);
    const kinds = choices && select(option ? choices : [[undefined, words.choose], ...choices], option, (to) => to && switchTo(to));
    if (kinds) Object.assign(kinds, { className: "kind", ariaLabel: filled(words.kind_of, { label: field.label }) });
    const drop = remove ?? (isOptional && shown.kind !== "list" && leaveOut);
    const removal = drop && Object.assign(button(words.remove, drop), { ariaLabel: filled(words.remove_named, { label: field.label }) });
    const inside = drawInside(shown, slot, draw);

    if (isAlwaysGroup(field) && !field.naming) {
      box.className = "group";
      const heading = element(slot.key.includes(".") ? "h3" : "h2", {}, field.label);
      return box.replaceChildren(element("header", {}, heading, kinds, removal), ...notes, ...inside);
    }
    const editors = isGroup(shown) || shown.kind === "either" ? [] : controls(shown, slot, draw);
    const control = element("div.control", {}, ...editors, kinds, removal);
    const first = control.querySelector("input:not([hidden]), textarea, select, button");
    first.id = `input-${++lastId}`;
    first.setAttribute("aria-describedby", `${hint.id} ${notes[1].id}`);
    if (field.required) first.ariaRequired = true;
    box.className = field.required ? "field required" : "field";
    box.replaceChildren(field.naming ?? element("label", { htmlFor: first.id }, field.label), control, ...notes);
    box.classList.toggle("narrow", field.kind === "number" && !remove);
    box.classList.toggle("wide", Boolean(field.pictures));
    box.classList.toggle("entry", Boolean(field.naming));
    if (inside.length) box.append(element("div.inside", {}, ...inside));
  }
  draw();
  return box;
}

// The fields within a table or a list. A plain value has none.
function drawInside(field, slot, redraw) {
  if (field.kind === "table") return drawTable(field, slot, redraw);
  if (field.kind === "list") return drawList(field, slot, redraw);
  return [];
}

// A field for each entry of a list, and a button that adds one
function drawList(field, slot, redraw) {
  const items = () => (Array.isArray(slot.get()) ? slot.get() : []);
  const change = (list) => {
    slot.set(list.length ? list : undefined);
    redraw();
  };
  const drawn = items().map((_, index) => {
    const remove = () => change(items().filter((_, other) => other !== index));
    const label = filled(words.numbered_entry, { entry: field.entry_label, number: index + 1 });
    return drawField({ ...field.item, label }, slotIn(slot, index), remove);
  });
  const add = () => change([...items(), ...fresh(field)]);
  return [...drawn, button(field.add_label, add, "plain.add")];
}

// The entries whose keys the user chooses, and any that the table does not know
function drawEntries(field, slot, redraw) {
  const table = () => (isTable(slot.get()) ? slot.get() : {});
  const change = (entries) => {
    slot.set(Object.fromEntries(entries));
    redraw();
  };
  const names = Object.keys(table()).filter((name) => !(name in field.tag) && !field.fields.some((f) => f.name === name));
  const drawn = names.map((name) => {
    const naming = element("input.naming", { value: name, placeholder: words.choose_input, ariaLabel: words.input, spellcheck: false });
    naming.setAttribute("list", "keys");
    naming.onchange = () => {
      if (Object.hasOwn(table(), naming.value)) naming.value = name;
      else change(Object.entries(table()).map(([old, value]) => [old === name ? naming.value : old, value]));
    };
    const remove = () => change(Object.entries(table()).filter(([other]) => other !== name));
    // An entry that is being retyped stays in its table.
    const entrySlot = slotIn(slot, name);
    const stayingSlot = { ...entrySlot, set: (value) => entrySlot.set(value ?? []) };
    const entry = { ...(field.entry ?? ANY), label: name || words.new_input, naming };
    return drawField(entry, stayingSlot, remove);
  });
  const add = () => change([...Object.entries(table()), ["", fresh(field.entry) ?? []]]);
  return field.entry ? [...drawn, button(words.add_input, add, "plain.add")] : drawn;
}

// The fields of a table. Those that are rare and not given are folded away under "More".
export function drawTable(field, slot, redraw) {
  const drawn = new Map();
  const drawOne = (inner) => {
    const innerSlot = slotIn(slot, inner.name, inner.replaces);
    const set = (value) => {
      const before = slot.get() ?? {};
      innerSlot.set(value);
      const replaced = field.fields.filter(({ name }) => name in before && inner.replaces.includes(name));
      for (const rival of replaced) drawn.get(rival).replaceWith(drawOne(rival));
    };
    drawn.set(inner, drawField(inner, { ...innerSlot, set }));
    return drawn.get(inner);
  };
  const inOrder = (fields) => [...fields.filter((f) => !isAlwaysGroup(f)), ...fields.filter(isAlwaysGroup)].map(drawOne);
  // Whatever the scenario gives is in view.
  const folded = field.fields.filter((each) => !each.common && slot.get()?.[each.name] === undefined);
  const shown = inOrder(field.fields.filter((each) => !folded.includes(each)));
  return [...shown, ...drawEntries(field, slot, redraw), ...foldedAway(inOrder(folded))];
}

// A fold that names the fields within it, or nothing if there are none
export function foldedAway(boxes) {
  if (!boxes.length) return [];
  const fold = element("details.more", {}, element("summary"), ...boxes);
  nameFolded(fold);
  return [fold];
}

function nameFolded(fold) {
  const labels = [...fold.querySelectorAll(":scope > [data-key]:not([hidden])")].map((box) => box.dataset.label);
  fold.firstChild.textContent = filled(words.more, { names: labels.join(words.between_names) });
  fold.hidden = !labels.length;
}

// Hides each empty field that does not apply to the scenario's member or load. applying.py has the conditions.
export function hideWhatDoesNotApply(form, tables) {
  for (const box of form.querySelectorAll("[data-key]")) {
    const { key } = box.dataset;
    const place = key.split(".")[1];
    const conditions = Object.entries(box.field.applies_if ?? {});
    const applies = conditions.every(([other, values]) => values.includes(valueAt(tables, other.replace("*", place)) ?? null));
    box.hidden = !applies && valueAt(tables, key) === undefined;
  }
  form.querySelectorAll("details.more").forEach(nameFolded);
}
