/** The service worker. It serves all files from one cache for each version, so a page never mixes two. */

/** The build fills these in. */
declare const VERSION: string;
declare const FILES: string[];
/** MiniZinc's compiler is kept once it has been used, and outlasts versions of the site. */
declare const COMPILER_VERSION: string;
declare const COMPILER_FILES: string[];

interface Events {
  install: { waitUntil(work: Promise<unknown>): void };
  activate: Events["install"];
  message: unknown;
  fetch: { request: Request; respondWith(response: Promise<Response>): void };
}

const worker = self as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): void;
  addEventListener<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): void;
};

const { scope } = worker.registration;
const prefix = `leeway ${scope} `;

worker.addEventListener("install", (event) => {
  event.waitUntil(
    caches.open(prefix + VERSION).then((cache) => cache.addAll(FILES.map((file) => new Request(file, { cache: "no-cache" })))),
  );
});

worker.addEventListener("activate", (event) => {
  const isOld = (name: string): boolean =>
    name.startsWith(prefix) && name !== prefix + VERSION && name !== prefix + COMPILER_VERSION;
  event.waitUntil(
    caches
      .keys()
      .then((names) => Promise.all([...names.filter(isOld).map((name) => caches.delete(name)), worker.clients.claim()])),
  );
});

worker.addEventListener("message", () => worker.skipWaiting());

worker.addEventListener("fetch", (event) => {
  const file = event.request.url
    .replace(/[?#].*/, "")
    .replace(scope, "")
    .replace(/^index\.html$|^$/, "./");
  if (event.request.method === "GET" && COMPILER_FILES.includes(file)) event.respondWith(keptCompiler(file));
  if (event.request.method !== "GET" || !FILES.includes(file)) return;
  event.respondWith(caches.match(file, { cacheName: prefix + VERSION }).then((found) => found ?? fetch(event.request)));
});

async function keptCompiler(file: string): Promise<Response> {
  const cache = await caches.open(prefix + COMPILER_VERSION);
  const kept = await cache.match(file);
  const response = kept ?? (await fetch(file, { cache: "no-cache" }));
  if (!kept && response.ok) await cache.put(file, response.clone()).catch(() => {}); // storage may be full
  return response;
}

export {};
