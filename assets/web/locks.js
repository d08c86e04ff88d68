// Shared locks between tabs. A browser ends a tab's locks however the tab goes.
"use strict";

/* exported locks */
const locks = (() => {
  /** This tab's locks, each with the function that ends it. @type {{name: string, end: () => void}[]} */
  const own = [];
  /** The browser answers a query later, so this is its last answer. @type {(string | undefined)[]} */
  let ofOtherTabs = [];

  async function refresh() {
    const { held = [] } = await navigator.locks.query();
    ofOtherTabs = held.map((lock) => lock.name);
    for (const { name } of own) {
      if (ofOtherTabs.includes(name)) ofOtherTabs.splice(ofOtherTabs.indexOf(name), 1);
    }
  }

  // Only a secure origin has locks, and a browser that refuses storage refuses them too.
  const refreshIfAllowed = () => void refresh().catch(() => {});
  refreshIfAllowed();
  // A tab that opens a game also writes to storage.
  addEventListener("storage", refreshIfAllowed);
  addEventListener("focus", refreshIfAllowed);

  return {
    /** @param {string} name */
    lock(name) {
      const ended = new Promise((end) => own.push({ name, end: () => end(undefined) }));
      navigator.locks?.request(name, { mode: "shared" }, () => ended).catch(() => {});
    },

    /** @param {string} name */
    unlock(name) {
      const index = own.findIndex((lock) => lock.name === name);
      if (index >= 0) own.splice(index, 1)[0].end();
    },

    /** @param {string} name @returns {boolean} */
    isLocked: (name) => ofOtherTabs.includes(name) || own.some((lock) => lock.name === name),
  };
})();
