// The files that the program sees. They are in localStorage, which alone can be written as a page closes.
// A value is the time of writing, a space, and then a character for each byte.
"use strict";

const files = (() => {
  const PREFIX = "intcade:";
  /** The key of some padding, which a rename gives up if the new name is longer. */
  const RESERVE = "intcade-reserve";
  const RESERVE_LENGTH = 1000;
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

  /** @param {string} path @param {string} value */
  function store(path, value) {
    try {
      localStorage.setItem(PREFIX + path, value);
    } catch (error) {
      throw new Error(error.name === "QuotaExceededError"
        ? "the browser's storage is full"
        : "the browser refuses to store anything for this page");
    }
    for (let length = RESERVE_LENGTH; length > (localStorage.getItem(RESERVE)?.length ?? 0); length -= 50) {
      try {
        localStorage.setItem(RESERVE, " ".repeat(length));
      } catch {
        // Less may fit.
      }
    }
  }

  return {
    /** @param {string} path @param {Uint8Array} bytes */
    write: (path, bytes) => store(path, pack(bytes)),

    /** Its length, when it was written and its age. @param {string} path @returns {number[] | null} */
    metadata(path) {
      const value = find(path);
      if (value === undefined) return null;
      const written = Math.max(0, parseInt(value) || 0);
      return [value.length - value.indexOf(" ") - 1, written, Math.max(0, Date.now() - written)];
    },

    /** Its files and folders. @param {string} folder @returns {string[]} */
    list(folder) {
      const stored = Object.keys(storage() ?? {}).filter((key) => key.startsWith(PREFIX));
      const paths = [...stored.map((key) => key.slice(PREFIX.length)), ...forThisVisit.keys()];
      const inside = paths.filter((path) => path.startsWith(`${folder}/`));
      return [...new Set(inside.map((path) => `${folder}/${path.slice(folder.length + 1).split("/")[0]}`))];
    },

    /** @param {string} path @param {number} length @returns {Uint8Array} */
    read(path, length) {
      const value = find(path);
      if (value === undefined) throw new Error("there is no such file");
      const start = value.indexOf(" ") + 1;
      return Uint8Array.from(value.slice(start, start + length), (character) => character.charCodeAt(0));
    },

    /** It needs no free room. @param {string} from @param {string} to */
    rename(from, to) {
      const value = find(from);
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
          store(path, value);
        } catch {
          forThisVisit.set(path, value);
        }
        return path;
      }
    },
  };
})();
