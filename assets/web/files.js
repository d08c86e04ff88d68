// The files that the program sees. They are in localStorage, which alone can be written as a page closes.
// A value is the time of writing, a space, and then a character for each byte.
"use strict";

const files = (() => {
  const PREFIX = "intcade:";
  /** The player's own files, where storage had no room for them. @type {Map<string, string>} */
  const forThisVisit = new Map();

  /** A browser that refuses storage throws at any use of it. @returns {Storage | undefined} */
  function storage() {
    try {
      return localStorage;
    } catch {
      return undefined;
    }
  }

  /** @param {string} path @returns {string | undefined} */
  function find(path) {
    return forThisVisit.get(path) ?? storage()?.getItem(PREFIX + path) ?? undefined;
  }

  /** @param {Uint8Array} bytes @returns {string} */
  function pack(bytes) {
    let value = `${Date.now()} `;
    for (let start = 0; start < bytes.length; start += 8192) {
      value += String.fromCharCode(...bytes.subarray(start, start + 8192));
    }
    return value;
  }

  /** @param {string} path @param {Uint8Array} bytes */
  function write(path, bytes) {
    try {
      localStorage.setItem(PREFIX + path, pack(bytes));
    } catch (error) {
      throw new Error(error.name === "QuotaExceededError"
        ? "the browser's storage is full. Ctrl+S can export saves and delete them"
        : "the browser refuses to store anything for this page");
    }
  }

  return {
    write,

    /** Its length, when it was written and its age. @param {string} path @returns {number[] | null} */
    metadata(path) {
      const value = find(path);
      if (value === undefined) return null;
      const written = Math.max(0, parseInt(value) || 0);
      return [value.length - value.indexOf(" ") - 1, written, Math.max(0, Date.now() - written)];
    },

    /** @param {string} folder @returns {string[]} */
    list(folder) {
      const stored = Object.keys(storage() ?? {}).filter((key) => key.startsWith(PREFIX));
      const paths = new Set([...stored.map((key) => key.slice(PREFIX.length)), ...forThisVisit.keys()]);
      return [...paths].filter((path) => path.slice(0, path.lastIndexOf("/")) === folder);
    },

    /** @param {string} path @returns {Uint8Array} */
    read(path) {
      const value = find(path);
      if (value === undefined) throw new Error("there is no such file");
      return Uint8Array.from(value.slice(value.indexOf(" ") + 1), (character) => character.charCodeAt(0));
    },

    /** @param {string} path */
    remove(path) {
      storage()?.removeItem(PREFIX + path);
    },

    /**
     * Takes in one of the player's files. Many are called input.txt, so another of that name is kept.
     * @param {string} name @param {Uint8Array} bytes @returns {string} its path
     */
    adopt(name, bytes) {
      const LARGEST_STORED = 256 << 10;
      const value = pack(bytes);
      const contents = (/** @type {string} */ packed) => packed.slice(packed.indexOf(" "));
      for (let number = 1; ; number++) {
        const path = `/files/${number > 1 ? `${number}-` : ""}${name.replaceAll("/", "-")}`;
        const old = find(path);
        if (old !== undefined && contents(old) !== contents(value)) continue;
        try {
          // The saves need the room more, and each of them holds its program.
          if (bytes.length > LARGEST_STORED) throw new RangeError();
          write(path, bytes);
        } catch {
          forThisVisit.set(path, value);
        }
        return path;
      }
    },
  };
})();
