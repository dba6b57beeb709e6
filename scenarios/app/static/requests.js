// Talking to the program. A failure is shown at the top of the page, and the answer is then null.

import { ownTabId } from "./tab.js";
import { filled, words } from "./words.js";

export const limits = { uploadMb: Infinity };

export function notify(text) {
  const notice = document.querySelector("#notice");
  notice.textContent = text;
  notice.hidden = !text;
}

async function send(address, method, body) {
  let response;
  try {
    response = await fetch(address, { method, body: body instanceof Blob ? body : JSON.stringify(body) });
  } catch {
    notify(words.no_answer);
    return null;
  }
  const answer = response.ok ? await response.json() : { refusal: await response.text() };
  if (!answer.refusal) return answer;
  notify(answer.refusal);
  return null;
}

const tabId = await ownTabId(async (copy) => (await send(`tabs?copy=${copy}`, "POST")).tab);
export const addressOf = (path) => `tabs/${tabId}/${path}`;
export const ask = (path, method = "GET", body = undefined) => send(addressOf(path), method, body);

// The names that the files were given, or null unless all have arrived
export async function upload(files, key = "") {
  const names = [];
  for (const file of files) {
    if (file.size > limits.uploadMb * 1e6) {
      notify(filled(words.file_too_large, { name: file.name, limit_mb: limits.uploadMb }));
      return null;
    }
    if (file.size > 2e7) notify(filled(words.reading_file, { name: file.name }));
    const stored = await ask(`files?${new URLSearchParams({ name: file.name, key })}`, "PUT", file);
    if (!stored) return null;
    names.push(stored.name);
  }
  notify("");
  return names;
}
