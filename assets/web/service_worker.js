// Keeps one whole build, so that the page works offline. `build-web` fills in the two constants.
// The page itself is asked for first from the network, and names its build in each file's address.
"use strict";

const BUILD = "@BUILD@";
const FILES = "@FILES@".split(" ");
/** A network that is slower than this to give the page counts as absent. */
const PATIENCE_MILLISECONDS = 4000;

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
/** Other sites may share the origin. */
const PREFIX = `intcade ${worker.registration.scope} `;
const CACHE = PREFIX + BUILD;

async function install() {
  const page = await fetch("./", { cache: "no-cache" });
  // A newer build has a worker of its own.
  if (!page.ok || !(await page.clone().text()).includes(BUILD)) throw new Error("the page is of another build");
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((name) => `${name}?${BUILD}`));
  await cache.put("./", page);
  await worker.skipWaiting();
}

async function activate() {
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {Request} request @returns {Promise<Response>} */
async function answer(request) {
  if (request.mode !== "navigate") return (await caches.match(request, { cacheName: CACHE })) ?? fetch(request);
  const kept = await caches.match("./", { cacheName: CACHE });
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  if (!kept) return fresh;
  /** @type {Promise<Response>} */
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS, kept));
  return Promise.race([fresh.then((response) => (response.status < 400 ? response : kept), () => kept), late]);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const name = event.request.url.slice(worker.registration.scope.length).split(/[?#]/)[0];
  const isOurs = event.request.mode === "navigate" ? ["", "index.html"].includes(name) : FILES.includes(name);
  if (isOurs) event.respondWith(answer(event.request));
});
