// Keeps the address in step with the screen. A game is one entry in the history, over the launcher's.
"use strict";

/* global files, page */
/* exported address */
const address = (() => {
  /** What an address begins with, for a path in each folder. A bundled name stands alone. */
  const FOLDERS = [["#file=", files.OPENED], ["#save=", "/intcade/saves/"]];
  const OVER_LAUNCHER = { isOverLauncher: true };
  /** `history.back()` takes effect later. */
  let isGoingBack = false;

  /** @param {string} target @returns {string} */
  function urlOf(target) {
    const [start, folder] = FOLDERS.find(([, folder]) => target.startsWith(folder)) ?? ["#", ""];
    const rest = target.slice(folder.length).split("/").map(encodeURIComponent).join("/");
    return location.href.split("#")[0] + (target ? start + rest : "");
  }

  /** The path or bundled name in the address, which is empty for the launcher. @returns {string} */
  function current() {
    const [start, folder] = FOLDERS.find(([start]) => location.hash.startsWith(start)) ?? ["#", ""];
    try {
      const rest = decodeURIComponent(location.hash.slice(start.length));
      return folder || /^[\w-]+$/.test(rest) ? folder + rest : "";
    } catch {
      return "";
    }
  }

  /** Only session storage is the tab's own, and can be written as it reloads. It may be refused. */
  const tabStorage = (() => {
    try {
      return sessionStorage;
    } catch {
      return undefined;
    }
  })();

  /** Opens the game that this tab last showed at the address, which may be over or not the latest. */
  function go() {
    const target = current();
    page.report({ go: [target, Number(tabStorage?.getItem(`intcade-branch:${target}`)) || null] });
  }

  return {
    urlOf,

    /** Opens what the address names, now and whenever the player changes it. */
    start() {
      const target = current();
      // Back from a game is the launcher, also for a visitor who came by the game's link.
      if (target && history.state === null) {
        history.replaceState({}, "", urlOf(""));
        history.pushState(OVER_LAUNCHER, "", urlOf(target));
      }
      if (target) go();
      addEventListener("popstate", () => {
        if (isGoingBack) page.wakeAfter(0);
        else go();
        isGoingBack = false;
      });
    },

    /** Makes the address name what is on screen. @param {string} target @param {number | null} branch */
    show(target, branch) {
      if (target) tabStorage?.setItem(`intcade-branch:${target}`, String(branch));
      const before = current();
      if (isGoingBack || target === before) return;
      if (!before) {
        history.pushState(OVER_LAUNCHER, "", urlOf(target));
      } else if (target) {
        history.replaceState(history.state, "", urlOf(target));
      } else if (history.state?.isOverLauncher) {
        isGoingBack = true;
        history.back();
      } else {
        history.pushState({}, "", urlOf(""));
      }
    },
  };
})();
