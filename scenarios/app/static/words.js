// The page's words, which the program has put into it in the reader's language. page_words.py lists them.

export const words = JSON.parse(document.querySelector("#words").textContent);

// Puts each value in the place of its {name}.
export const filled = (template, values) => template.replace(/\{(\w+)\}/g, (_, name) => values[name]);
