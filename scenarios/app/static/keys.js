// Finds a value or a field by its dotted key.

import { fits, isTable } from "./values.js";

const isPlace = (part) => /^\d+$/.test(part);
export const liesIn = (key, outer) => `${key}.`.startsWith(`${outer}.`);
export const valueAt = (tables, key) => key.split(".").reduce((node, part) => node?.[part], tables);

// A copy of the tables with one key set, or left out if the value is undefined
export function withValue(node, key, value) {
  if (value === undefined && valueAt(node, key) === undefined) return node;
  const [part, ...rest] = key.split(".");
  const inner = rest.length ? withValue(node?.[part], rest.join("."), value) : value;
  if (isPlace(part)) return Object.assign(Array.isArray(node) ? [...node] : [], { [part]: inner ?? {} });
  const table = { ...(isTable(node) ? node : {}), [part]: inner };
  if (inner === undefined) delete table[part];
  return table;
}

// The same without the key, and without the tables that this leaves empty
export function withoutKey(tables, key) {
  const remaining = withValue(tables, key, undefined);
  const outer = key.split(".").slice(0, -1).join(".");
  const table = valueAt(remaining, outer);
  return outer && isTable(table) && !Object.keys(table).length ? withoutKey(remaining, outer) : remaining;
}

// The dotted key of every value that is not a table. A list of loads is looked into, and any other list is one value.
export function givenKeys(node, key = "") {
  if (!isTable(node) && key !== "loads") return [key];
  return Object.entries(node).flatMap(([name, inner]) => givenKeys(inner, key ? `${key}.${name}` : name));
}

// The form's field for a key, given the types that the tables have chosen. Undefined if they have no such key.
export function fieldAt(form, tables, key) {
  let field = form;
  let value = tables;
  for (const part of key.split(".")) {
    const fitting = field.options?.find((option) => fits(option, value));
    const shape = fitting ?? field;
    field = isPlace(part) ? shape.item : shape.fields?.find(({ name }) => name === part);
    if (!field) return undefined;
    value = value?.[part];
  }
  return field;
}

// The slot of a key within `whole`, the slot of the scenario. A value takes the place of the field's rivals.
export function slotAt(whole, key, field) {
  const rivals = (field.replaces ?? []).map((name) => key.replace(/[^.]+$/, name));
  const set = (value) => {
    if (value === undefined) return whole.set(withValue(whole.get(), key, undefined));
    const cleared = rivals.reduce((tables, rival) => withValue(tables, rival, undefined), whole.get());
    whole.set(withValue(cleared, key, value));
  };
  return { key, get: () => valueAt(whole.get(), key), set };
}
