// Making elements. Children that are text are always set as text.

export function element(tag, properties = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const made = Object.assign(document.createElement(name), properties);
  if (classes.length) made.className = classes.join(" ");
  made.append(...children.filter(Boolean));
  return made;
}

export const button = (text, onclick, style = "quiet") => element(`button.${style}`, { type: "button", onclick }, text);

export function select(choices, chosen, choose) {
  const made = element("select", { onchange: () => choose(choices[made.selectedIndex][0]) });
  made.append(...choices.map(([value, label]) => new Option(label, label, false, value === chosen)));
  return made;
}

// `svg` is from the program's own drawings, which escape any text of the user's.
export const drawing = (svg, title) => element("div.drawing", { innerHTML: svg, role: "img", ariaLabel: title });

export function fileButton(text, multiple, take) {
  const picker = element("input", { type: "file", multiple, hidden: true });
  picker.onchange = () => {
    take([...picker.files]);
    picker.value = "";
  };
  return element("span", {}, button(text, () => picker.click(), "plain"), picker);
}

export function takeDrops(target, take) {
  target.ondragover = (event) => {
    event.preventDefault();
    target.classList.add("dropping");
  };
  target.ondragleave = () => target.classList.remove("dropping");
  target.ondrop = (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    document.querySelectorAll(".dropping").forEach((each) => each.classList.remove("dropping"));
    take([...event.dataTransfer.files]);
  };
}
