// Takes in the files that the player picks, drops or pastes. src/window/platform/page/opened_files.rs
// decides what becomes of them.
"use strict";

/* global files, page */
/* exported opening */
const opening = (() => {
  const MAX_BYTES = 64 << 20;
  const MAX_ENTRIES = 5000;
  /** The search for puzzles reads no larger file, so one in a set is taken in by name alone. */
  const MAX_BYTES_IN_A_SET = 4 << 20;
  /** Version control and build tools fill these with thousands of files. */
  const SKIPPED_FOLDERS = [".git", "target", "node_modules", "__pycache__"];
  const picker = /** @type {HTMLInputElement} */ (document.querySelector("#picker"));
  let [lastSet, setBeforeLast] = [0, 0];

  /** Each file with its path. @param {FileSystemEntry[]} entries @returns {Promise<[string, File][]>} */
  async function filesIn(entries) {
    /** @type {[string, File][]} */
    const found = [];
    for (let seen = 0; seen < Math.min(entries.length, MAX_ENTRIES); seen++) {
      const entry = entries[seen];
      if (entry.isFile) {
        const file = await new Promise((resolve) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, () => resolve(null)));
        if (file) found.push([entry.fullPath.slice(1), file]);
        else page.report({ problem: `Cannot read ${entry.name}.` });
      } else if (!SKIPPED_FOLDERS.includes(entry.name)) {
        const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
        const more = () => new Promise((resolve) => reader.readEntries(resolve, () => resolve([])));
        for (let batch; entries.length <= MAX_ENTRIES && (batch = await more()).length > 0; ) entries.push(...batch);
      }
    }
    if (entries.length > MAX_ENTRIES) {
      page.report({ problem: `Only the first ${MAX_ENTRIES} files and folders were read. Drop a folder nearer to your inputs.` });
    } else if (found.length === 0) {
      page.report({ problem: "There are no files in that folder." });
    }
    return found;
  }

  /** @param {[string, File][]} chosen */
  async function open(chosen) {
    // The set before the last has been opened or refused by now.
    files.forget(`${files.OPENED}.${setBeforeLast}`);
    setBeforeLast = lastSet;
    lastSet = Math.max(lastSet + 1, Date.now());
    const [set, paths, isSingle] = [`${files.OPENED}.${lastSet}`, /** @type {string[]} */ ([]), chosen.length === 1];
    let room = MAX_BYTES;
    // The smallest come first, so that photos leave room for the inputs.
    for (const [name, file] of chosen.sort(([, one], [, other]) => one.size - other.size)) {
      try {
        if (isSingle && file.size > room) throw new Error("the limit is 64 MiB");
        const isRead = isSingle || file.size <= Math.min(room, MAX_BYTES_IN_A_SET);
        const bytes = new Uint8Array(isRead ? await file.arrayBuffer() : new ArrayBuffer(0));
        room -= bytes.length;
        // Files that were picked from several folders may share a name.
        let path = `${set}/${page.wellFormed(name)}`;
        for (let number = 2; paths.includes(path); number++) path = `${set}/${number}/${page.wellFormed(name)}`;
        files.hold(path, bytes);
        paths.push(path);
      } catch (error) {
        page.report({ problem: `Cannot read ${name}: ${/** @type {Error} */ (error).message}.` });
      }
    }
    if (paths.length > 0) page.report({ files: [set, paths.sort()] });
  }

  /** @param {FileList | File[]} list */
  const openAll = (list) => open(Array.from(list, (file) => [file.name, file]));

  addEventListener("paste", (event) => {
    const data = event.clipboardData;
    if (!data) return;
    event.preventDefault();
    if (data.files.length > 0) openAll(data.files);
    else page.report({ paste: data.getData("text") });
  });
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    const entries = Array.from(event.dataTransfer?.items ?? []).flatMap((item) => item.webkitGetAsEntry() ?? []);
    if (entries.some((entry) => entry.isDirectory)) filesIn(entries).then(open);
    else openAll(event.dataTransfer?.files ?? []);
  });
  picker.addEventListener("change", () => openAll(picker.files ?? []).then(() => (picker.value = "")));

  return {
    pick: () => picker.click(),
    /** @param {string} text */
    openText: (text) => void openAll([new File([text], "pasted.txt")]),
  };
})();
