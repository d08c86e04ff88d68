// The files that the program sees. They are in localStorage, which alone can be written as a page closes.
// A value is the time of writing, a space, and then a character for each byte.
"use strict";

/* global page */
/* exported files */
const files = (() => {
  const PREFIX = "intcade:";
  /** The folder of the player's own files, as in src/browser.rs. */
  const OPENED = "/files/";
  /** The key of some padding, which a rename gives up if the new name is longer. */
  const RESERVE = "intcade-reserve";
  const RESERVE_LENGTH = 1000;
  /** No browser's storage holds more. */
  const MAX_STORED_BYTES = 5 << 20;
  /**
   * The player's files that are not in storage: they have not opened yet, or there is no room.
   * @type {Map<string, {written: number, bytes: Uint8Array, wasRefused?: boolean}>}
   */
  const held = new Map();
  let hasAskedToPersist = false;

  /** A browser that refuses storage throws at any use of it. @returns {Storage | undefined} */
  function storage() {
    try {
      return localStorage;
    } catch {
      return undefined;
    }
  }

  /** @param {string} path @returns {string | undefined} */
  const stored = (path) => storage()?.getItem(PREFIX + path) ?? undefined;

  /** @param {string} folder With its last slash. @returns {string[]} */
  function storedIn(folder) {
    const keys = Object.keys(storage() ?? {}).filter((key) => key.startsWith(PREFIX + folder));
    return keys.map((key) => key.slice(PREFIX.length));
  }

  /** @param {Uint8Array} bytes @param {number} written @returns {string} */
  function pack(bytes, written = Date.now()) {
    let value = `${written} `;
    for (let start = 0; start < bytes.length; start += 8192) {
      value += String.fromCharCode(...bytes.subarray(start, start + 8192));
    }
    return value;
  }

  /** @param {string} value @param {number} length @returns {Uint8Array} */
  function unpack(value, length = Infinity) {
    const start = value.indexOf(" ") + 1;
    return Uint8Array.from(value.slice(start, start + length), (character) => character.charCodeAt(0));
  }

  /** @param {string} path @param {string} value @returns {boolean} Whether it fitted. */
  function tryToStore(path, value) {
    try {
      localStorage.setItem(PREFIX + path, value);
    } catch (error) {
      if (/** @type {Error} */ (error).name === "QuotaExceededError") return false;
      throw new Error("the browser refuses to store anything for this page");
    }
    for (let length = RESERVE_LENGTH; length > (localStorage.getItem(RESERVE)?.length ?? 0); length -= 50) {
      try {
        localStorage.setItem(RESERVE, " ".repeat(length));
      } catch {
        // Less may fit.
      }
    }
    return true;
  }

  /**
   * Pushes out the player's files if it must, the largest first, since a save holds its program too.
   * @param {string} path @param {string} value
   */
  function store(path, value) {
    if (tryToStore(path, value)) return;
    const others = storedIn(OPENED).map((other) => [other, stored(other) ?? ""]);
    others.sort(([, one], [, other]) => other.length - one.length);
    const count = 1 + others.findIndex(([other]) => {
      localStorage.removeItem(PREFIX + other);
      return tryToStore(path, value);
    });
    if (count === 0) {
      for (const [other, old] of others) localStorage.setItem(PREFIX + other, old);
      throw new Error("the browser's storage is full");
    }
    for (const [other, old] of others.slice(0, count)) {
      held.set(other, { written: parseInt(old) || 0, bytes: unpack(old), wasRefused: true });
    }
    warnNotKept(others.slice(0, count).map(([other]) => other));
  }

  /** @param {string[]} paths */
  function warnNotKept(paths) {
    const names = paths.map((path) => path.split("/").pop()).join(", ");
    if (names) page.report({ problem: `Storage has no room for ${names}, which you can play until this page closes. Saves come first.` });
  }

  /** Moves a held file into storage. @param {string} path @returns {boolean} Whether that has failed for the first time. */
  function isNewlyRefused(path) {
    const file = held.get(path);
    if (!file) return false;
    if (storage() && file.bytes.length < MAX_STORED_BYTES && tryToStore(path, pack(file.bytes, file.written))) held.delete(path);
    // Where storage is refused altogether, a sign says so already.
    const isNew = held.has(path) && !file.wasRefused && storage() !== undefined;
    file.wasRefused = true;
    return isNew;
  }

  return {
    OPENED,

    /** @param {string} path @param {Uint8Array} bytes */
    write(path, bytes) {
      store(path, pack(bytes));
      // Otherwise a browser may erase the saves when its disk is short. Firefox asks the player, so this
      // waits for a save that they have made.
      if (path.includes("/slot-") && !hasAskedToPersist) {
        hasAskedToPersist = true;
        navigator.storage?.persist?.().catch(() => {});
      }
    },

    /** Its length, when it was written and its age. @param {string} path @returns {number[] | null} */
    metadata(path) {
      const [file, value] = [held.get(path), stored(path)];
      if (!file && value === undefined) return null;
      const length = file?.bytes.length ?? (value ?? "").length - (value ?? "").indexOf(" ") - 1;
      const written = file?.written ?? Math.max(0, parseInt(value ?? "") || 0);
      return [length, written, Math.max(0, Date.now() - written)];
    },

    /** Its files and folders. @param {string} folder @returns {string[]} */
    list(folder) {
      const inside = [...storedIn(`${folder}/`), ...[...held.keys()].filter((path) => path.startsWith(`${folder}/`))];
      return [...new Set(inside.map((path) => `${folder}/${path.slice(folder.length + 1).split("/")[0]}`))];
    },

    /** @param {string} path @param {number} length @returns {Uint8Array} */
    read(path, length) {
      const [file, value] = [held.get(path), stored(path)];
      if (file) return file.bytes.subarray(0, length);
      if (value !== undefined) return unpack(value, length);
      throw new Error(path.startsWith(OPENED) ? "this browser has no such file; open it first" : "there is no such file");
    },

    /** It needs no free room. @param {string} from @param {string} to */
    rename(from, to) {
      const value = stored(from);
      if (value === undefined) throw new Error("there is no such file");
      localStorage.removeItem(RESERVE);
      localStorage.removeItem(PREFIX + from);
      try {
        store(to, value);
      } catch (error) {
        store(from, value);
        throw error;
      }
    },

    /** @param {string} path */
    remove(path) {
      storage()?.removeItem(PREFIX + path);
    },

    /** Takes in one of the player's files, for this visit. @param {string} path @param {Uint8Array} bytes */
    hold(path, bytes) {
      held.set(path, { written: Date.now(), bytes });
    },

    /** Moves a held file. It is stored if the one that it replaces was. @param {string} from @param {string} to */
    replace(from, to) {
      const file = held.get(from);
      if (!file) return;
      held.delete(from);
      held.set(to, file);
      if (stored(to) === undefined) return;
      localStorage.removeItem(PREFIX + to);
      warnNotKept([to].filter(isNewlyRefused));
    },

    /** Stores these files of the player's, and erases the others. @param {string[]} paths */
    keepOnly(paths) {
      for (const path of storedIn(OPENED)) {
        if (!paths.includes(path)) localStorage.removeItem(PREFIX + path);
      }
      // What is stored already may be another tab's.
      warnNotKept(paths.filter((path) => stored(path) === undefined && isNewlyRefused(path)));
    },

    /** Drops the held files of a set, except those that have a card and no room in storage. @param {string} set */
    forget(set) {
      for (const [path, { wasRefused }] of held) {
        if (set.startsWith(`${OPENED}.`) && path.startsWith(`${set}/`) && !wasRefused) held.delete(path);
      }
    },
  };
})();
