// Which of the program's workspaces belongs to this tab. No two tabs share files, a run or a note.

const STORED_ID = `${location.pathname}tab`;
// After a reload, the page that went before may need a moment to let go.
const LOCK_WAIT_MS = 1500;

// Takes a lock for as long as this page lives. Gives false if another tab holds it.
function hold(id) {
  return new Promise((resolve) => {
    const keep = () => {
      resolve(true);
      return new Promise(() => {});
    };
    navigator.locks.request(id, { signal: AbortSignal.timeout(LOCK_WAIT_MS) }, keep).catch(() => resolve(false));
  });
}

// A reloaded tab keeps its workspace. A duplicated tab inherits the id but not the lock, and so gets a copy.
export async function ownTabId(addTab) {
  const inherited = sessionStorage.getItem(STORED_ID);
  if (inherited && (await hold(inherited))) return inherited;
  const id = await addTab(inherited ?? "");
  await hold(id);
  sessionStorage.setItem(STORED_ID, id);
  return id;
}
