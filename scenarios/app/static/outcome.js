// Draws what outcome.py describes: the options of a design side by side, or the members of an inventory.

import { button, drawing, element } from "./elements.js";
import { drawQuestionsOfRun } from "./questions.js";
import { addressOf } from "./requests.js";
import { words } from "./words.js";

const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
const table = (header, rows) => element("table", {}, element("thead", {}, row("th", header)), element("tbody", {}, ...rows));

function drawRepair({ name, stack, drawing: picture, cuts }) {
  if (!picture) return [];
  const figure = element("figure", {}, drawing(picture.svg, picture.title), element("figcaption.hint", {}, picture.caption));
  const rows = cuts.rows.map((cells) => row("td", cells));
  const list = element("div", {}, element("h3", {}, cuts.heading), table(cuts.header, rows), element("p.hint", {}, cuts.note));
  return [element("header", {}, element("h2", {}, name), stack), figure, list];
}

function drawOptions({ options, chosen, note }, use) {
  const repair = element("section", { id: "repair" });
  const look = (place) => {
    cards.forEach((card, other) => card.classList.toggle("shown", other === place));
    repair.replaceChildren(...drawRepair(options[place]));
  };
  const cards = options.map((option, place) => {
    const figures = option.figures.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]);
    const lookClosely = () => {
      look(place);
      repair.scrollIntoView({ block: "nearest" });
    };
    const actions = [
      option.drawing && button(words.show_option, lookClosely),
      option.can_be_used && button(words.use_option, () => use(place), place === chosen && option.passes ? "main.use" : "plain.use"),
    ];
    const outcome = element(option.passes ? "p.passes" : "p.fails", {}, option.outcome);
    const parts = [element("h3", {}, option.name), outcome, element("p.hint", {}, option.stack ?? " "), element("dl", {}, ...figures)];
    return element("article.option", {}, ...parts, element("footer", {}, ...actions));
  });
  look(chosen);
  return [element("div.options", {}, ...cards), element("p.hint", {}, note), repair];
}

function drawMembers({ header, members }) {
  const rows = members.map(({ place, rank, name, cells, fails, is_open }) => {
    const link = element("a", { href: addressOf(`members/${place}`), target: "_blank" }, name);
    const drawn = row("td", [String(rank), link, ...cells]);
    drawn.classList.toggle("fails", fails);
    drawn.classList.toggle("open", is_open);
    return drawn;
  });
  return [element("p.hint", {}, words.click_member), element("div.members", {}, table(header, rows))];
}

// `use` is given the place of an option to put into the form.
export function drawOutcome(outcome, use, openNote) {
  const answer = element("p.answer", {}, outcome.answer);
  answer.classList.toggle("fails", outcome.fails);
  answer.classList.toggle("open", outcome.is_open);
  const questions = drawQuestionsOfRun(outcome.questions, outcome.members && words.run_again);
  const body = outcome.options ? drawOptions(outcome, use) : drawMembers(outcome);
  return [answer, questions, ...body, element("p", {}, button(words.open_note, openNote, "plain"))];
}
