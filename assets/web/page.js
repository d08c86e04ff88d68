// Loads the program, reports what the player does, and does what src/browser.rs asks.
// miniquad's gl.js gives `canvas`, `importObject`, `resize`, `wasm_memory` and `wasm_exports`.
"use strict";

(() => {
  const LARGEST_FILE = 64 << 20;
  const MOST_ENTRIES = 5000;
  /** In pixels, lines and pages, which are a wheel's three units. */
  const NOTCH = [100, 3, 0.2];
  const curtain = document.querySelector("main");
  const picker = document.querySelector("input");
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

  /** @type {unknown[]} */
  let news = [];
  let reply = new Uint8Array();
  let [isRunning, isFrameAsked, hasUnsavedPlay] = [false, false, false];
  let alarm = { time: Infinity, id: 0 };
  /** @type {AudioContext | undefined} */
  let speaker;

  /** @param {string} message */
  function fail(message) {
    isRunning = false;
    curtain.hidden = false;
    curtain.querySelector("progress").remove();
    curtain.querySelector("p").textContent = message;
  }

  function frame() {
    if (!isRunning) return;
    clearTimeout(alarm.id);
    alarm = { time: Infinity, id: 0 };
    try {
      resize(canvas, wasm_exports.resize);
      wasm_exports.frame();
      curtain.hidden = true;
    } catch (error) {
      console.error(error);
      fail("Intcade ran out of memory, or met a bug. Reload the page to continue from the last autosave.");
    }
  }

  /** @param {number} milliseconds */
  function wakeAfter(milliseconds) {
    if (milliseconds < 16 && !isFrameAsked) {
      isFrameAsked = true;
      requestAnimationFrame(() => {
        isFrameAsked = false;
        frame();
      });
    } else if (milliseconds >= 16 && performance.now() + milliseconds < alarm.time) {
      clearTimeout(alarm.id);
      alarm = { time: performance.now() + milliseconds, id: setTimeout(wakeAfter, milliseconds - 8, 0) };
    }
  }

  /** @param {unknown} item One `News` of src/window/platform/page/mod.rs. */
  function report(item) {
    news.push(item);
    wakeAfter(0);
  }

  /**
   * The files in dropped folders that may be programs. Storage has no room for the rest.
   * @param {FileSystemEntry[]} entries @returns {Promise<File[]>}
   */
  async function programsIn(entries) {
    const found = [];
    for (let seen = 0; seen < Math.min(entries.length, MOST_ENTRIES); seen++) {
      const entry = entries[seen];
      if (entry.name.startsWith(".")) continue;
      if (entry.isDirectory) {
        const reader = entry.createReader();
        const more = () => new Promise((resolve) => reader.readEntries(resolve, () => resolve([])));
        for (let batch; entries.length < MOST_ENTRIES && (batch = await more()).length > 0; ) entries.push(...batch);
        continue;
      }
      const file = await new Promise((resolve) => entry.file(resolve, () => resolve(undefined)));
      const start = await file?.slice(0, 64).text().catch(() => "");
      if (file && file.size < 1 << 20 && (file.name.endsWith(".bin") || /^\W*\d+,\s*-?\d+,/.test(start))) found.push(file);
    }
    if (found.length === 0) report({ problem: "There are no programs in that folder." });
    return found;
  }

  /** Several files are opened as a folder. @param {Iterable<File>} chosen */
  async function open(chosen) {
    const paths = [];
    for (const file of [...chosen]) {
      try {
        if (file.size > LARGEST_FILE) throw new Error("the limit is 64 MiB");
        paths.push(files.adopt(file.name.toWellFormed(), new Uint8Array(await file.arrayBuffer())));
      } catch (error) {
        report({ problem: `Cannot read that file: ${error.message}` });
      }
    }
    if (paths.length > 0) report({ open: paths.length > 1 ? "/files" : paths[0] });
  }

  function openAddress() {
    if (/^#[\w-]+$/.test(location.hash)) report({ open: location.hash.slice(1) });
  }

  /** @type {Record<string, (argument: string, data: Uint8Array) => unknown>} */
  const requests = {
    metadata: files.metadata,
    list: files.list,
    read: (path, length) => files.read(path, Number(decoder.decode(length)) || Infinity),
    rename: (from, to) => files.rename(from, decoder.decode(to)),
    write: files.write,
    remove: files.remove,
    lock: locks.lock,
    unlock: locks.unlock,
    is_locked: locks.isLocked,
    unique_id: () => Number(crypto.getRandomValues(new BigUint64Array(1))[0] >> 11n),
    unsaved: (flag) => void (hasUnsavedPlay = flag === "true"),
    adopt: (name, data) => report({ open: files.adopt(name, data) }),
    density: () => devicePixelRatio,
    news: () => news.splice(0),
    wake: (milliseconds) => wakeAfter(Number(milliseconds)),
    pick: () => picker.click(),
    download(path, data) {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(new Blob([data]));
      link.download = path.split("/").pop();
      link.click();
      setTimeout(URL.revokeObjectURL, 60_000, link.href);
    },
    copy: (text) => void (async () => navigator.clipboard.writeText(text))().then(
      () => report({ notice: "Copied." }),
      () => report({ problem: "Not copied: the browser does not allow it." })),
    paste: () => void (async () => navigator.clipboard.readText())().then(
      (text) => report({ paste: text.toWellFormed() }),
      () => report({ problem: "The browser allows pasting only with Ctrl+V." })),
    fullscreen: () => void (async () =>
      document.fullscreenElement ? document.exitFullscreen() : document.body.requestFullscreen()
    )().catch(() => report({ problem: "The browser does not allow full screen." })),
    sound(rate, data) {
      if (speaker?.state !== "running" || data.length === 0) return;
      const buffer = new AudioBuffer({ length: data.length / 4, sampleRate: Number(rate) });
      buffer.copyToChannel(new Float32Array(data.buffer), 0);
      const source = new AudioBufferSourceNode(speaker, { buffer });
      source.connect(speaker.destination);
      source.start();
    },
  };

  /** @param {number} address @param {number} length @returns {Uint8Array} */
  const memory = (address, length) => new Uint8Array(wasm_memory.buffer, address >>> 0, length);

  Object.assign(importObject.env, {
    intcade_milliseconds: () => performance.now(),
    intcade_ask(address, length, data, size) {
      const request = decoder.decode(memory(address, length));
      const space = request.indexOf(" ");
      try {
        const result = requests[request.slice(0, space)](request.slice(space + 1), memory(data, size).slice());
        reply = result instanceof Uint8Array ? result : encoder.encode(JSON.stringify(result) ?? "");
        return reply.length;
      } catch (error) {
        reply = encoder.encode(error.message);
        return ~reply.length;
      }
    },
    intcade_copy_reply: (address, length) => memory(address, length).set(reply.subarray(0, length)),
    // In place of miniquad's loop and its listeners.
    run_animation_loop: listen,
    sapp_schedule_update: () => wakeAfter(0),
    // miniquad tells of a panic this way.
    console_log: (address) => console.error(UTF8ToString(address)),
  });

  /** A browser allows sound only after the player has done something. */
  function startSound() {
    speaker ??= new AudioContext();
    speaker.resume().catch(() => {});
  }

  function listen() {
    /** @param {PointerEvent} event @returns {number[]} */
    const at = (event) => [event.clientX * devicePixelRatio, event.clientY * devicePixelRatio];
    let turned = 0;
    addEventListener("keydown", (event) => {
      const [ctrl, letter] = [event.ctrlKey || event.metaKey, event.key.toLowerCase()];
      // Pasting, full screen, the developer's tools and changing tabs are left to the browser.
      const isTheirs = event.key === "F11" || event.altKey && event.key.startsWith("Arrow")
        || ctrl && !event.altKey && (/^([vtwn3-9]|tab)$/.test(letter) || event.shiftKey && /^[a-z]$/.test(letter));
      if (isTheirs) return;
      event.preventDefault();
      if (event.key !== "Escape") startSound();
      const { key, code, altKey: alt, shiftKey: shift, repeat } = event;
      report({ down: { key: key.toWellFormed(), code, ctrl, alt, shift, repeat } });
    });
    addEventListener("keyup", (event) => report({ up: event.code }));
    canvas.addEventListener("pointermove", (event) => event.isPrimary && report({ move: at(event) }));
    canvas.addEventListener("pointerdown", (event) => {
      if (!event.isPrimary || event.button !== 0) return;
      canvas.setPointerCapture(event.pointerId);
      report({ press: at(event) });
    });
    canvas.addEventListener("lostpointercapture", () => {
      startSound();
      report("release");
    });
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      turned -= event.deltaY / NOTCH[event.deltaMode];
      if (Math.abs(turned) >= 1) report({ wheel: Math.trunc(turned) });
      turned %= 1;
    }, { passive: false });
    addEventListener("paste", ({ clipboardData }) => clipboardData.files.length > 0
      ? open(clipboardData.files)
      : report({ paste: clipboardData.getData("text").toWellFormed() }));
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => {
      event.preventDefault();
      const entries = [...event.dataTransfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
      if (entries.some((entry) => entry.isDirectory)) programsIn(entries).then(open);
      else open(event.dataTransfer.files);
    });
    picker.addEventListener("change", () => open(picker.files).then(() => (picker.value = "")));
    addEventListener("blur", () => report("blur"));
    addEventListener("resize", () => wakeAfter(0));
    addEventListener("hashchange", openAddress);
    const leave = () => {
      report("leave");
      frame();
    };
    addEventListener("pagehide", leave);
    addEventListener("beforeunload", (event) => {
      leave();
      if (hasUnsavedPlay) event.preventDefault();
    });
    document.addEventListener("visibilitychange", () => (document.hidden ? leave() : wakeAfter(0)));
    canvas.addEventListener("webglcontextlost", () => {
      leave();
      fail("The browser took WebGL away. Reload the page to continue.");
    });
    isRunning = true;
    openAddress();
    wakeAfter(0);
  }

  /** @returns {Promise<ArrayBuffer>} */
  async function download() {
    const response = await fetch("intcade.wasm");
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const bar = curtain.querySelector("progress");
    // A compressed file's length says nothing of how many bytes will come.
    const total = response.headers.has("content-encoding") ? 0 : Number(response.headers.get("content-length"));
    let received = 0;
    const counter = new TransformStream({
      transform(chunk, onward) {
        received += chunk.length;
        if (total > 0) bar.value = received / total;
        curtain.querySelector("p").textContent = `Loading… ${(received / 1e6).toFixed(1)} MB`;
        onward.enqueue(chunk);
      },
    });
    return new Response(response.body.pipeThrough(counter)).arrayBuffer();
  }

  async function start() {
    if (!canvas.getContext("webgl")) {
      return fail("Intcade needs WebGL, which this browser lacks or has turned off.");
    }
    try {
      const { instance } = await WebAssembly.instantiate(await download(), importObject);
      wasm_exports = instance.exports;
      wasm_memory = instance.exports.memory;
      instance.exports.main();
    } catch (error) {
      console.error(error);
      fail(`Intcade could not be loaded: ${error.message}.`);
    }
  }

  start();
})();
