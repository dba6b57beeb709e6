// The controls that hold one value, or a list of plain values.

import { button, element, fileButton, select, takeDrops } from "./elements.js";
import { notify, upload } from "./requests.js";
import { toNumber, toRows, toText, toValues, toWord, toWords } from "./values.js";
import { filled, words } from "./words.js";

const READERS = { number: toNumber, text: (text) => text, word: toWord, values: toValues, words: toWords, rows: toRows };
const HOW_TO_TYPE = {
  values: words.type_numbers,
  words: words.type_values,
  rows: words.type_pairs,
};
// Lists in index.html that the page fills as the scenario changes
const SUGGESTIONS = { key: "keys", location: "locations" };

function typed(field, slot) {
  const text = toText(slot.get());
  const input = element(field.kind in HOW_TO_TYPE ? "textarea" : "input", { value: text, spellcheck: false });
  input.classList.add(field.kind);
  input.placeholder = toText(field.default) || (HOW_TO_TYPE[field.kind] ?? "");
  if (field.name in SUGGESTIONS) input.setAttribute("list", SUGGESTIONS[field.name]);
  input.oninput = () => slot.set(input.value.trim() ? READERS[field.kind](input.value) : undefined);
  // A sum gives way to its value, so that what counts is what shows.
  input.onblur = () => {
    if (typeof slot.get() === "number" && /[=＝]/.test(input.value)) input.value = toText(slot.get());
  };
  return [input, field.unit && element("span.unit", {}, field.unit)];
}

function fileTaker(field, slot, redraw) {
  return async (files) => {
    const names = await upload(files, slot.key);
    if (!names?.length) return;
    const workbooks = names.filter((name) => /\.xlsx$/i.test(name));
    // Where one file is wanted, others may come with it, as a sheet's cells can name them.
    if (names.length === 1) slot.set(names[0]);
    else if (field.several) slot.set(names);
    else if (field.offers_sheet && workbooks.length === 1) slot.set(workbooks[0]);
    else if (names.includes(slot.get())) slot.set(slot.get());
    else notify(words.one_file_only);
    redraw();
  };
}

// What a list of choices shows while its key is left out
function labelOfNoChoice(field) {
  const usual = field.choices.find(([value]) => value === field.default);
  if (usual) return filled(words.default_choice, { choice: usual[1] });
  return field.required ? words.choose : "–";
}

function choice(field, slot, redraw) {
  const value = slot.get();
  const choices = [[undefined, labelOfNoChoice(field)], ...field.choices];
  if (!choices.some(([listed]) => listed === value)) choices.push([value, toText(value)]);
  const siteButton = field.takes_file && fileButton(words.fitted_site, false, fileTaker(field, slot, redraw));
  return [select(choices, value, slot.set), siteButton];
}

function pictures(field, slot) {
  const tiles = field.choices.map(([value, label]) => {
    const choose = () => {
      slot.set(value);
      tiles.forEach((other) => (other.ariaPressed = other === tile));
    };
    const tile = element("button.tile", { type: "button", onclick: choose, ariaPressed: slot.get() === value });
    tile.append(element("span", { innerHTML: field.pictures[value], ariaHidden: true }), label);
    tile.ariaLabel = label;
    return tile;
  });
  return [element("div.tiles", {}, ...tiles)];
}

function file(field, slot, redraw) {
  const take = fileTaker(field, slot, redraw);
  const isSet = slot.get() !== undefined;
  const remove = () => {
    slot.set(undefined);
    redraw();
  };
  const zone = element(
    "div.drop",
    {},
    fileButton(words.choose, true, take),
    element(isSet ? "span.name" : "span.unit", {}, isSet ? toText(slot.get()) : words.drop_file),
    isSet && button(words.remove, remove),
  );
  takeDrops(zone, take);
  const askForSheet = () => zone.dispatchEvent(new Event("sheet", { bubbles: true }));
  return [zone, field.offers_sheet && button(words.download_sheet, askForSheet, "plain.sheet")];
}

// The elements that edit one value
export function controls(field, slot, redraw) {
  if (field.pictures) return pictures(field, slot);
  if (field.kind === "choice") return choice(field, slot, redraw);
  if (field.kind === "file") return file(field, slot, redraw);
  return typed(field, slot);
}
