// Which parts of a job apply to the scenario, and what a choice changes in it. jobs/parts.py describes the parts.

import { fieldAt, givenKeys, liesIn, valueAt, withoutKey, withValue } from "./keys.js";

const isContainer = (value) => value !== null && typeof value === "object";

function holds(tables, key, wanted) {
  const value = valueAt(tables, key);
  return isContainer(wanted) ? value !== undefined : (value ?? null) === wanted;
}

function withSets(tables, sets) {
  const unmet = Object.entries(sets).filter(([key, wanted]) => !holds(tables, key, wanted));
  return unmet.reduce((changed, [key, wanted]) => withValue(changed, key, structuredClone(wanted ?? undefined)), tables);
}

function keysWithin(parts) {
  return parts.flatMap((part) => part.key ?? keysWithin(part.parts ?? part.options ?? []));
}

export class Job {
  // `memory` lasts through a reload. It has the step in view, the options picked, and the values of options left.
  constructor(description, form, memory) {
    Object.assign(this, description, { form, memory });
  }

  // The option that the tables agree with. Of several, it is the one with the most values, or else the one picked.
  optionOf(choice, tables) {
    const possible = choice.options.filter(({ sets }) => Object.entries(sets).every(([key, wanted]) => holds(tables, key, wanted)));
    const picked = choice.options[this.memory.picked[choice.choice]];
    const givenCount = (option) => new Set(keysWithin(option.parts).filter((key) => valueAt(tables, key) !== undefined)).size;
    const score = (option) => 2 * givenCount(option) + Number(option === picked);
    return possible.sort((first, second) => score(second) - score(first))[0];
  }

  // Goes through the job. With `decide`, each choice takes the option that it gives, and the tables are made to agree.
  // Gives those tables, the parts that apply in each step, and the keys that the job sets.
  #follow(given, decide) {
    let tables = decide ? withSets(given, this.sets) : given;
    const setKeys = Object.keys(this.sets);
    const applying = (part) => {
      if (part.when) return holds(tables, part.when, part.value) ? part.parts.flatMap(applying) : [];
      if (part.key) {
        const field = fieldAt(this.form, tables, part.key);
        return field ? [{ ...part, field }] : [];
      }
      if (!part.choice) return [part];
      const option = decide ? decide(part, tables) : this.optionOf(part, tables);
      if (!option) return [part];
      if (decide) tables = withSets(tables, option.sets);
      setKeys.push(...Object.keys(option.sets).filter((key) => option.sets[key] !== null));
      return [{ ...part, option }, ...option.parts.flatMap(applying)];
    };
    const steps = this.steps.map((step) => ({ ...step, parts: step.parts.flatMap(applying) }));
    const asks = steps.flatMap(({ parts }) => parts.filter(({ key }) => key));
    return { tables, steps, asks, setKeys, keys: [...setKeys, ...asks.map(({ key }) => key)] };
  }

  stepsFor(tables) {
    return this.#follow(tables).steps;
  }

  // Whether every choice has an option that agrees with the tables
  suits(tables) {
    const choices = this.stepsFor(tables).flatMap(({ parts }) => parts.filter(({ choice }) => choice));
    return choices.every(({ option }) => option) && Object.entries(this.sets).every(([key]) => valueAt(tables, key) !== undefined);
  }

  // The tables with which the job starts
  blank() {
    const { tables, asks } = this.#follow({}, (choice) => choice.options[0]);
    return asks.reduce((started, { key, starts_as }) => withValue(started, key, starts_as), tables);
  }

  // The tables with another option picked. What it does not ask for is put aside, and comes back with its option.
  withOption(given, choice, place) {
    const before = this.#follow(given);
    this.memory.picked[choice.choice] = place;
    // Each choice is decided once, as dropping keys can take away the table that showed its option.
    const decided = new Map([[choice.options, choice.options[place]]]);
    const decide = (other, tables) => {
      if (!decided.has(other.options)) decided.set(other.options, this.optionOf(other, tables) ?? other.options[0]);
      return decided.get(other.options);
    };
    const after = this.#follow(given, decide);
    this.putAside(given, before.asks);
    const dropped = before.keys.filter((key) => !after.keys.some((kept) => liesIn(kept, key)));
    let tables = dropped.reduce(withoutKey, after.tables);
    for (const { key } of after.asks.filter((ask) => !before.keys.includes(ask.key))) {
      tables = withValue(tables, key, this.memory.aside[key] ?? valueAt(tables, key));
    }
    return this.#follow(tables, decide).tables;
  }

  putAside(tables, asks = this.#follow(tables).asks) {
    for (const { key } of asks) this.memory.aside[key] = valueAt(tables, key);
  }

  // The keys that have a value but no place in the steps, so that nothing counts unseen
  otherKeys(tables) {
    const { steps, setKeys } = this.#follow(tables);
    const asked = steps.filter((step) => !step.gives_columns).flatMap(({ parts }) => parts.flatMap(({ key }) => key ?? []));
    return givenKeys(tables).filter((key) => !setKeys.includes(key) && !asked.some((outer) => liesIn(key, outer)));
  }

  // The keys that head the columns of an inventory's sheet
  columns(tables) {
    const steps = this.stepsFor(tables).filter((step) => step.gives_columns);
    return steps.flatMap(({ parts }) => parts.filter(({ key }) => key));
  }
}
