// Between what is typed and what a scenario holds. Text that is no number is passed on as it is, to be refused.

import { valueOfSum } from "./sums.js";

export const isTable = (value) => value !== null && typeof value === "object" && !Array.isArray(value);
export const isSingle = (value) => typeof value !== "object";

export function toNumber(text) {
  // Full-width digits come from a Japanese keyboard, and the long minus from a word processor.
  const plain = text.normalize("NFKC").replace("−", "-").trim();
  const total = plain.startsWith("=") ? valueOfSum(plain.slice(1)) : NaN;
  if (!Number.isNaN(total)) return total;
  const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain));
  const losesDigits = /^\d+$/.test(plain) && !Number.isSafeInteger(Number(plain));
  return isNumber && !losesDigits ? Number(plain) : text.trim();
}

export function toWord(text) {
  const word = toNumber(text);
  return word === "true" || word === "false" ? word === "true" : word;
}

// A comma separates only before a space, so that 1,5 and 1,500 are refused and never read as two numbers.
export const toValues = (text) => text.trim().split(/,(?:\s+|$)|[\s;]+/).filter(Boolean).map(toNumber);
export const toWords = (text) => text.trim().split(/,(?:\s+|$)|[\t\n;]+/).filter(Boolean).map(toWord);
export const toRows = (text) => text.split("\n").map(toValues).filter((row) => row.length);

export function toText(value) {
  if (Array.isArray(value)) return value.map(toText).join(value.some(Array.isArray) ? "\n" : ", ");
  if (typeof value === "number" && value && Math.abs(value) < 1e-4) return value.toExponential();
  return isTable(value) ? JSON.stringify(value) : String(value ?? "");
}

// A slot is one place in the scenario: its dotted key, and how to get and set it. Undefined is "left out".
export function slotIn(parent, name, replaces = []) {
  return {
    key: parent.key ? `${parent.key}.${name}` : String(name),
    get: () => parent.get()?.[name],
    set(value) {
      if (typeof name === "number") return parent.set(parent.get().map((old, i) => (i === name ? value ?? "" : old)));
      const table = { ...(isTable(parent.get()) ? parent.get() : {}), [name]: value };
      for (const gone of value === undefined ? [name] : replaces) delete table[gone];
      parent.set(table);
    },
  };
}

// Whether a value is of this one of a field's options
export function fits(option, value) {
  if (option.kind === "table") return isTable(value) && Object.entries(option.tag).every(([k, tag]) => value[k] === tag);
  if (["list", "values", "words", "rows"].includes(option.kind)) {
    return Array.isArray(value) && (option.kind !== "words" || value.every(isSingle));
  }
  return value !== undefined && isSingle(value);
}

// A number becomes the mean or value of a distribution, and a text the name of a table.
function asTable(value) {
  if (isTable(value)) return value;
  return typeof value === "number" ? { mean: value, value } : { name: value };
}

// A new value for a field, with as much of the old one as it can hold
export function fresh(field, old) {
  if (field.kind === "either") {
    const option = field.options.find((candidate) => fits(candidate, old));
    if (option) return fresh(option, old);
    const [first] = field.options;
    return first.kind === "table" ? fresh(first) : undefined;
  }
  if (field.kind === "list") {
    const oldEntries = Array.isArray(old) && old.length ? old : [undefined];
    return oldEntries.map((entry) => fresh(field.item, entry) ?? "");
  }
  if (field.kind === "number" && isTable(old)) return old.mean ?? old.value;
  if (field.kind === "choice" && isTable(old)) return old.name;
  if (field.kind !== "table") return fits(field, old) ? old : undefined;
  const known = asTable(old);
  const kept = field.fields
    .filter(({ name }) => known[name] !== undefined && known[name].length !== 0 && (name !== "name" || isSingle(known.name)))
    .map((inner) => [inner.name, fresh(inner, known[inner.name])]);
  return { ...field.tag, ...Object.fromEntries(kept.filter(([, value]) => value !== undefined)) };
}
