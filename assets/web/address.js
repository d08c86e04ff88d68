// Keeps the address in step with the screen. A game is one entry in the history, over the launcher's.
// A sheet that fills a small screen is one more, so that Back closes it.
"use strict";

/* global files, page */
/* exported address */
const address = (() => {
  /** What an address begins with, for a path in each folder. A bundled name stands alone. */
  const FOLDERS = [["#file=", files.OPENED], ["#save=", "/intcade/saves/"]];
  const OVER_LAUNCHER = { isOverLauncher: true };
  /** `history.back()` takes effect later. */
  let isGoingBack = false;
  /** The target that is on screen. @type {string | undefined} */
  let shown;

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
        if (!isGoingBack && current() === shown) page.report("close_sheet");
        else if (!isGoingBack) go();
        isGoingBack = false;
        page.wakeAfter(0);
      });
    },

    /** Makes the address name what is on screen. @param {string} target @param {PageState} state */
    show(target, { branch, has_sheet: hasSheet }) {
      if (target) tabStorage?.setItem(`intcade-branch:${target}`, String(branch));
      shown = target;
      const [before, entry] = [current(), history.state ?? {}];
      if (isGoingBack) return;
      if (entry.isSheet ? !hasSheet || target !== before : before && !target && entry.isOverLauncher) {
        isGoingBack = true;
        history.back();
      } else if (target === before) {
        if (hasSheet && !entry.isSheet) history.pushState({ ...entry, isSheet: true }, "");
      } else if (before && target) {
        history.replaceState(entry, "", urlOf(target));
      } else {
        history.pushState(target ? OVER_LAUNCHER : {}, "", urlOf(target));
      }
    },
  };
})();
