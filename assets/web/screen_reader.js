// What a screen reader gets of the canvas: live regions for its text, and a button for each control.
"use strict";

/* global page */
/* exported screenReader */
const screenReader = (() => {
  const MAX_STORY_PARAGRAPHS = 300;
  const [story, notice, messages, selection, controls] = ["story", "notice", "messages", "selection", "controls"]
    .map((id) => /** @type {HTMLElement} */ (document.getElementById(id)));

  controls.addEventListener("click", ({ target }) => {
    if (target === controls) return;
    page.startSound();
    const button = /** @type {HTMLElement} */ (target);
    page.report({ activate: [Array.from(controls.children).indexOf(button), button.textContent] });
    page.frame();
  });

  /** A reader says a region again whenever it is set. @param {Element} element @param {string} text */
  function setText(element, text) {
    if (element.textContent !== text) element.textContent = text;
  }

  return {
    /** @param {string} text What a program has printed. */
    say(text) {
      story.append(Object.assign(document.createElement("p"), { textContent: text }));
      if (story.children.length > MAX_STORY_PARAGRAPHS) story.firstElementChild?.remove();
    },

    /** @param {PageState} state */
    show(state) {
      if (state.target === "") story.replaceChildren();
      setText(notice, state.notice);
      setText(messages, state.messages);
      setText(selection, state.selection);
      // The elements are reused, so that a reader keeps its place.
      while (controls.children.length > state.controls.length) controls.lastElementChild?.remove();
      state.controls.forEach(([label, area], index) => {
        const button = controls.children[index] ?? controls.appendChild(Object.assign(document.createElement("button"), { tabIndex: -1 }));
        setText(button, label);
        page.place(/** @type {HTMLElement} */ (button), area);
      });
    },
  };
})();
