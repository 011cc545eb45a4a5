// Keeps a table or a list of sheets in the browser for a day, so that a reload loses nothing. They are too large for the address.

const KEPT_MS = 24 * 3600 * 1000;
const inMemory = new Map();
const done = (request) => new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }));

const opened = Promise.resolve().then(() => {
  const request = indexedDB.open("flashpoint");
  request.onupgradeneeded = () => request.result.createObjectStore("lists");
  return done(request);
});

// A browser may forbid it, or have no room. The list then lasts until the page is closed.
const withStore = (work) => opened.then((base) => done(work(base.transaction("lists", "readwrite").objectStore("lists")))).catch(() => undefined);

// A list's `key` is the time at which it was made.
export function keep(list) {
  inMemory.set(list.key, list);
  return withStore((store) => store.put(list, list.key));
}

export async function recall(key) {
  if (key && !inMemory.has(key)) inMemory.set(key, await withStore((store) => store.get(key)));
  return inMemory.get(key);
}

withStore((store) => store.delete(IDBKeyRange.upperBound(Date.now() - KEPT_MS)));
