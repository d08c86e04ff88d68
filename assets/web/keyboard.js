// Keys, and a transparent text field that lies over the one on the canvas. A phone's keyboard, dead keys
// and input methods need it. The program owns the text, and the field holds a copy.
"use strict";

/* global canvas, page, pointer */
/* exported keyboard */
const keyboard = (() => {
  const NAMED_KEYS = /^(Arrow\w+|Home|End|Page(Up|Down)|Enter|Escape|Tab|Backspace|Delete|F([1-4789]|1[02]))$/;
  /** With Ctrl or Cmd: paste, reload, the address bar, tabs, windows and history. */
  const BROWSERS_SHORTCUTS = /^[vrltwn3-9[\]]$/;
  const field = /** @type {HTMLInputElement} */ (document.querySelector("#field"));
  /** @type {PageState["field"]} */
  let shown = null;
  /** The text that the program is known to have. */
  let text = "";
  let [takesTab, isRaiseAsked] = [false, false];

  /** @param {KeyboardEvent} event @returns {boolean} */
  function isForBrowser({ key, code, ctrlKey, metaKey, altKey, shiftKey, target }) {
    const ctrl = ctrlKey || metaKey;
    if ([...key].length > 1) {
      // On a Mac, Option+N is a dead key. Outside the field it is Step.
      if (key === "Dead") return !altKey || target === field;
      return !NAMED_KEYS.test(key) || altKey && /^(Arrow|Home)/.test(key) || ctrl && /^(Tab|Page)/.test(key)
        || key === "Tab" && (shiftKey || !takesTab);
    }
    // In another script, a shortcut goes by the key's place.
    const letter = (/^[ -~]$/.test(key) ? key : code.replace(/^Key|^Digit/, "")).toLowerCase();
    if (ctrl) return !altKey && (BROWSERS_SHORTCUTS.test(letter) || shiftKey && /^[a-z]$/.test(letter));
    return altKey && letter === "d";
  }

  /** Whether the key is left to edit the field. @param {KeyboardEvent} event @returns {boolean} */
  function isForField(event) {
    const isEdit = [...event.key].length === 1 || event.key === "Backspace" && field.value !== "";
    return event.target === field && isEdit && !(event.ctrlKey || event.metaKey || event.altKey || event.repeat);
  }

  /** @param {KeyboardEvent} event */
  function onKeyDown(event) {
    // A key that belongs to an input method has this code, also where it starts or ends a composition.
    const isComposing = event.isComposing || event.keyCode === 229;
    const isOnButton = event.target instanceof HTMLButtonElement && ["Enter", " "].includes(event.key);
    if (!page.isRunning() || isComposing || isOnButton || isForBrowser(event)) return;
    if (event.key !== "Escape") page.startSound();
    if (isForField(event)) return moveCaretToEnd();
    event.preventDefault();
    if (event.target !== field) pointer.setTouch(false);
    const { key, code, altKey: alt, shiftKey: shift, repeat } = event;
    const ctrl = event.ctrlKey || event.metaKey;
    page.report({ down: { key, code, ctrl, alt, shift, repeat } });
    if (!repeat && (ctrl || key === "Enter")) page.frame();
  }

  /** The end of the field is where the drawn cursor is. */
  function moveCaretToEnd() {
    field.setSelectionRange(field.value.length, field.value.length);
  }

  field.addEventListener("click", moveCaretToEnd);
  addEventListener("keydown", onKeyDown);
  addEventListener("keyup", (event) => page.report({ up: event.code }));
  field.addEventListener("input", () => {
    page.report({ edit: [text, field.value] });
    text = field.value;
  });
  // Some phones' keyboards send no key for Enter.
  field.form?.addEventListener("submit", (event) => {
    event.preventDefault();
    page.report({ down: { key: "Enter", code: "Enter" } });
    page.report({ up: "Enter" });
  });

  return {
    /** A phone allows this only while it handles a touch, so the frame has to run inside that. */
    raise: () => void (isRaiseAsked = true),

    /** Called after each frame. @param {PageState} state */
    show(state) {
      const [before, hasFocus] = [shown, document.activeElement === field];
      [shown, takesTab] = [state.field, state.takes_tab];
      const isFocusOurs = hasFocus || [canvas, document.body].includes(/** @type {HTMLElement} */ (document.activeElement));
      // Only one of the two is in the order of Tab, so that one press leaves the page.
      canvas.tabIndex = shown ? -1 : 0;
      if (hasFocus && (!shown || pointer.isTouch() && shown.layer !== before?.layer)) canvas.focus();
      field.hidden = !shown;
      if (!shown) return;
      if (shown !== before) {
        page.place(field, shown.area);
        field.setAttribute("aria-label", shown.label);
      }
      if (field.value !== shown.text) field.value = shown.text;
      text = shown.text;
      if (isRaiseAsked || !pointer.isTouch() && isFocusOurs && !hasFocus && document.hasFocus()) field.focus({ preventScroll: true });
      isRaiseAsked = false;
    },
  };
})();
