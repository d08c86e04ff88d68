// The mouse, the wheel and fingers. src/window/app/fingers.rs turns touches into gestures.
"use strict";

/* global canvas, page */
/* exported pointer */
const pointer = (() => {
  /** In pixels, lines and pages, which are a wheel's three units. */
  const NOTCH = [100, 3, 0.2];
  const field = /** @type {HTMLInputElement} */ (document.querySelector("#field"));
  let isTouch = false;
  let turned = 0;

  /** @param {boolean} now */
  function setTouch(now) {
    if (now !== isTouch) page.report({ is_touch: now });
    isTouch = now;
  }

  /** Safari moves the origin when its keyboard scrolls the page. @param {PointerEvent} event @returns {number[]} */
  function at(event) {
    const { left, top } = canvas.getBoundingClientRect();
    return [(event.clientX - left) * devicePixelRatio, (event.clientY - top) * devicePixelRatio];
  }

  /** @param {PointerEvent} event @param {string} phase */
  const reportTouch = (event, phase) => page.report({ touch: [event.pointerId >>> 0, phase, ...at(event)] });

  /** @param {PointerEvent} event */
  function onDown(event) {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    if (event.pointerType !== "mouse") return reportTouch(event, "down");
    page.report({ move: at(event) });
    page.report({ press: at(event) });
    // A browser allows copying, picking files and full screen only while it handles the gesture.
    page.frame();
  }

  /** @param {PointerEvent} event */
  function onMove(event) {
    if (event.pointerType !== "mouse") return reportTouch(event, "move");
    // A browser also sends a move when the layout changes under a mouse that lies still.
    if (event.movementX !== 0 || event.movementY !== 0) setTouch(false);
    if (!isTouch) page.report({ move: at(event) });
  }

  /** @param {PointerEvent} event */
  function onUp(event) {
    page.startSound();
    if (event.pointerType === "mouse") page.report("release");
    else reportTouch(event, event.type === "pointerup" ? "up" : "cancel");
    // The buttons change with this, so it comes after the tap.
    setTouch(event.pointerType !== "mouse");
    page.frame();
  }

  /** @param {WheelEvent} event */
  function onWheel(event) {
    event.preventDefault();
    turned -= event.deltaY / NOTCH[event.deltaMode];
    if (Math.abs(turned) >= 1) page.report({ wheel: Math.trunc(turned) });
    turned %= 1;
  }

  return {
    isTouch: () => isTouch,
    setTouch,

    start() {
      setTouch(matchMedia("(pointer: coarse)").matches);
      for (const element of /** @type {HTMLElement[]} */ ([canvas, field])) {
        element.addEventListener("pointermove", onMove);
        element.addEventListener("wheel", onWheel, { passive: false });
      }
      canvas.addEventListener("pointerdown", onDown);
      canvas.addEventListener("pointerup", onUp);
      canvas.addEventListener("pointercancel", onUp);
      // A tap on the field itself is the browser's, which focuses it and raises the keyboard.
      field.addEventListener("pointerdown", (event) => setTouch(event.pointerType !== "mouse"));
      // The click that follows a tap would move the focus, and put the keyboard down.
      canvas.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
      canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    },
  };
})();
