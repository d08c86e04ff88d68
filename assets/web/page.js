// Loads the program, runs its frames, and does what src/browser.rs asks.
"use strict";

/* global address, files, keyboard, locks, opening, pointer, screenReader */
/* global canvas, importObject, UTF8ToString, wasm_exports:writable, wasm_memory:writable */
/* exported page */
const page = (() => {
  /** After a lost WebGL context the page reloads itself, but not again within this many milliseconds. */
  const MIN_TIME_BEFORE_RELOAD = 10_000;
  const curtain = /** @type {HTMLElement} */ (document.querySelector("#curtain"));
  const status = /** @type {HTMLElement} */ (curtain.querySelector("p"));
  const bar = /** @type {HTMLProgressElement} */ (curtain.querySelector("progress"));
  const reload = /** @type {HTMLButtonElement} */ (curtain.querySelector("button"));
  const safeArea = /** @type {HTMLElement} */ (document.querySelector("#safe-area"));
  /** The query that names this build. */
  const build = new URL(/** @type {HTMLScriptElement} */ (document.currentScript).src).search;
  const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

  /** @type {unknown[]} */
  const news = [];
  /** @type {Uint8Array} */
  let reply = new Uint8Array();
  /** @type {PageState | undefined} */
  let state;
  let [isRunning, isInFrame, isFrameAsked, hasUnsavedPlay] = [false, false, false, false];
  let alarm = { time: Infinity, id: 0 };
  /** @type {AudioContext | undefined} */
  let speaker;

  /** Replaces each half of a surrogate pair that stands alone. @param {string} text @returns {string} */
  const wellFormed = (text) => text.replace(/\p{Surrogate}/gu, "\ufffd");

  /** @param {string} message */
  function fail(message) {
    isRunning = false;
    [curtain.hidden, bar.hidden, reload.hidden] = [false, true, false];
    status.textContent = message;
    reload.focus();
  }

  /** gl.js compares the canvas's whole width with an unrounded one, and so resizes it in every frame. */
  function resize() {
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width === width && canvas.height === height) return;
    [canvas.width, canvas.height] = [width, height];
    wasm_exports.resize(width, height);
  }

  /** The part of the canvas that no notch and no keyboard covers, in pixels. @returns {number[]} */
  function visibleArea() {
    const { offsetLeft: left, offsetWidth: width } = safeArea;
    let [top, bottom] = [safeArea.offsetTop, safeArea.offsetTop + safeArea.offsetHeight];
    // A page that the player has zoomed has a small viewport too, and must keep its layout.
    if (visualViewport && visualViewport.scale < 1.01) {
      top = Math.max(top, visualViewport.offsetTop);
      bottom = Math.min(bottom, visualViewport.offsetTop + visualViewport.height);
    }
    return [left, top, width, bottom - top].map((length) => Math.round(length * devicePixelRatio));
  }

  function frame() {
    // A request, such as for the focus, can cause an event in the middle of a frame.
    if (!isRunning || isInFrame) return;
    clearTimeout(alarm.id);
    alarm = { time: Infinity, id: 0 };
    try {
      isInFrame = true;
      resize();
      wasm_exports.frame();
      curtain.hidden = true;
    } catch (error) {
      console.error(error);
      return fail("Intcade ran out of memory, or met a bug. Reload the page to continue from the last autosave.");
    } finally {
      isInFrame = false;
    }
    if (!state || news.length > 0) return;
    keyboard.show(state);
    if (state.target !== null) address.show(state.target, state);
    // This comes after the address, so that each entry in the history has its own title.
    if (document.title !== state.title) document.title = state.title;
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

  /** @param {string} text @param {string} notice */
  async function copy(text, notice) {
    try {
      await navigator.clipboard.writeText(text);
      report({ notice });
    } catch {
      report({ problem: "Not copied: the browser does not allow it." });
    }
  }

  async function paste() {
    try {
      report({ paste: await navigator.clipboard.readText() });
    } catch {
      report({ problem: `The browser allows only its own paste: ${pointer.isTouch() ? "hold a finger on the input line" : "press Ctrl+V"}.` });
    }
  }

  async function toggleFullScreen() {
    try {
      await (document.fullscreenElement ? document.exitFullscreen() : document.body.requestFullscreen());
    } catch {
      report({ problem: "The browser does not allow full screen. The installed page has no bars." });
    }
  }

  /** @returns {Record<string, (argument: string, data: Uint8Array<ArrayBuffer>) => unknown>} */
  const makeRequests = () => ({
    metadata: files.metadata,
    list: files.list,
    read: (path, length) => files.read(path, Number(decoder.decode(length)) || Infinity),
    rename: (from, to) => files.rename(from, decoder.decode(to)),
    replace: (from, to) => files.replace(from, decoder.decode(to)),
    keep(shelf, paths) {
      files.keepOnly(JSON.parse(decoder.decode(paths)));
      files.forget(shelf);
    },
    write: files.write,
    remove: files.remove,
    lock: locks.lock,
    unlock: locks.unlock,
    is_locked: locks.isLocked,
    unique_id: () => Number(crypto.getRandomValues(new BigUint64Array(1))[0] >> 11n),
    unsaved: (flag) => void (hasUnsavedPlay = flag === "true"),
    report: () => ({
      density: devicePixelRatio,
      safe_area: visibleArea(),
      reduces_motion: reducedMotion.matches,
      news: news.splice(0),
    }),
    describe: (json) => screenReader.show((state = /** @type {PageState} */ (JSON.parse(json)))),
    say: screenReader.say,
    keyboard: keyboard.raise,
    wake: (milliseconds) => wakeAfter(Number(milliseconds)),
    pick: opening.pick,
    open_text: opening.openText,
    download(path, data) {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(new Blob([data]));
      link.download = path.slice(path.lastIndexOf("/") + 1);
      link.click();
      setTimeout(URL.revokeObjectURL, 60_000, link.href);
    },
    copy: (text) => void copy(text, "Copied."),
    copy_link: (target) => void copy(address.urlOf(target), target.startsWith("/")
      ? "Copied. The link works only in this browser, since your file never leaves it."
      : "Copied the link."),
    paste: () => void paste(),
    fullscreen: () => void toggleFullScreen(),
    sound(rate, data) {
      if (speaker?.state !== "running" || data.length === 0) return;
      const buffer = new AudioBuffer({ length: data.length / 4, sampleRate: Number(rate) });
      buffer.copyToChannel(new Float32Array(data.buffer), 0);
      const source = new AudioBufferSourceNode(speaker, { buffer });
      source.connect(speaker.destination);
      source.start();
    },
  });

  /** @param {number} start @param {number} length @returns {Uint8Array} */
  const memory = (start, length) => new Uint8Array(wasm_memory.buffer, start >>> 0, length);

  /** @param {ReturnType<typeof makeRequests>} requests */
  const makeImports = (requests) => ({
    intcade_milliseconds: () => performance.now(),
    /** @param {number} start @param {number} length @param {number} data @param {number} size */
    intcade_ask(start, length, data, size) {
      const request = decoder.decode(memory(start, length));
      const space = request.indexOf(" ");
      try {
        const result = requests[request.slice(0, space)](request.slice(space + 1), memory(data, size).slice());
        const json = () => JSON.stringify(result, (_, value) => (typeof value === "string" ? wellFormed(value) : value));
        reply = result instanceof Uint8Array ? result : encoder.encode(json() ?? "");
        return reply.length;
      } catch (error) {
        reply = encoder.encode(/** @type {Error} */ (error).message);
        return ~reply.length;
      }
    },
    /** @param {number} start @param {number} length */
    intcade_copy_reply: (start, length) => memory(start, length).set(reply.subarray(0, length)),
    // In place of miniquad's loop and its listeners.
    run_animation_loop: listen,
    sapp_schedule_update: () => wakeAfter(0),
    /** miniquad tells of a panic this way. @param {number} start */
    console_log: (start) => console.error(UTF8ToString(start)),
  });

  function leave() {
    report("leave");
    frame();
  }

  /** A phone takes the context from a page that is in the background. */
  function onContextLost() {
    leave();
    const mayReload = !hasUnsavedPlay && performance.now() > MIN_TIME_BEFORE_RELOAD;
    fail("The browser took WebGL away. Reload the page to continue.");
    const reloadIfSeen = () => mayReload && !document.hidden && location.reload();
    document.addEventListener("visibilitychange", reloadIfSeen);
    reloadIfSeen();
  }

  function listen() {
    const redraw = () => wakeAfter(0);
    addEventListener("blur", () => report("blur"));
    addEventListener("resize", redraw);
    visualViewport?.addEventListener("resize", redraw);
    visualViewport?.addEventListener("scroll", redraw);
    reducedMotion.addEventListener("change", redraw);
    addEventListener("pagehide", leave);
    addEventListener("beforeunload", (event) => {
      leave();
      if (hasUnsavedPlay) event.preventDefault();
    });
    document.addEventListener("visibilitychange", () => (document.hidden ? leave() : redraw()));
    canvas.addEventListener("webglcontextlost", onContextLost);
    isRunning = true;
    pointer.start();
    address.start();
    redraw();
  }

  /** @returns {Promise<ArrayBuffer>} */
  async function download() {
    const response = await fetch(`intcade.wasm${build}`);
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
    // A compressed file's length says nothing of how many bytes will come.
    const total = response.headers.has("content-encoding") ? 0 : Number(response.headers.get("content-length"));
    let received = 0;
    const counter = new TransformStream({
      transform(chunk, onward) {
        received += chunk.length;
        if (total > 0) bar.value = received / total;
        status.textContent = `Loading… ${(received / 1e6).toFixed(1)} MB`;
        onward.enqueue(chunk);
      },
    });
    return new Response(response.body.pipeThrough(counter)).arrayBuffer();
  }

  async function start() {
    reload.addEventListener("click", () => location.reload());
    if (!canvas.getContext("webgl")) {
      return fail("Intcade needs WebGL, which this browser lacks or has turned off.");
    }
    try {
      Object.assign(importObject.env, makeImports(makeRequests()));
      const { instance } = await WebAssembly.instantiate(await download(), importObject);
      wasm_exports = /** @type {typeof wasm_exports} */ (instance.exports);
      wasm_memory = wasm_exports.memory;
      wasm_exports.main();
    } catch (error) {
      console.error(error);
      return fail(`Intcade could not be loaded: ${/** @type {Error} */ (error).message}.`);
    }
    // Without HTTPS, or with storage refused, there is none, and the page only needs the network.
    await (async () => navigator.serviceWorker.register("service_worker.js"))().catch(() => {});
  }

  addEventListener("DOMContentLoaded", start);

  return {
    frame,
    report,
    wakeAfter,
    wellFormed,
    isRunning: () => isRunning,

    /** A browser allows sound only after the player has done something. */
    startSound() {
      speaker ??= new AudioContext();
      speaker.resume().catch(() => {});
    },

    /** Lays an element over a part of the canvas. @param {HTMLElement} element @param {number[]} area */
    place(element, area) {
      const [left, top, width, height] = area.map((pixels) => `${pixels / devicePixelRatio}px`);
      Object.assign(element.style, { left, top, width, height });
    },
  };
})();
