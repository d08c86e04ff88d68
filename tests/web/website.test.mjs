// What a visitor expects of any site: the address, the browser's own keys, a screen reader, and no network.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { eventually, file, serve } from "./site.mjs";
import { visit } from "./visit.mjs";

const OLD_STORAGE = `${process.env.RELEASED}/5054300/browser-storage.json`;

/** Presses a key in the page, and returns whether the browser may still act on it. */
const isLeftToBrowser = (page, key) => page.evaluate(
  (key) => document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { ...key, bubbles: true, cancelable: true })),
  key,
);

test("the address follows the screen through Back, Forward and a reload", async (t) => {
  const player = await visit(t, "#canyon");
  const { page } = player;
  await player.isAt("#canyon", "Canyon - Intcade");
  await page.goBack();
  await player.isAt("", "Intcade");
  await page.goForward();
  await player.isAt("#canyon", "Canyon - Intcade");
  await player.press("Alt+q");
  await player.isAt("", "Intcade");
  await player.tap("Maze");
  await player.isAt("#maze", "Maze - Intcade");
  await player.pick(file("my 100% é.txt", "104,7,99"));
  await player.reload();
  await player.isAt("#file=my%20100%25%20%C3%A9.txt", "my 100% é.txt - Intcade");
  await page.goBack();
  await player.isAt("", "Intcade");
  assert.equal(await page.evaluate(() => history.length), 3);
});

test("an address that names nothing says so in the page's terms, and gives way to the launcher's", async (t) => {
  for (const [address, message] of [["#nosuchthing", /the launcher shows/], ["#file=gone.txt", /gone.txt: this browser has no such file/]]) {
    const player = await visit(t, address);
    await player.hear("messages", message);
    await player.isAt("", "Intcade");
  }
});

test("reloading and the ways out by keyboard belong to the browser, also after a failure", async (t) => {
  const player = await visit(t, "#lighthouse");
  await player.hear("story", /Relief Tender/);
  const keys = [
    { key: "F5" }, { key: "F6" }, { key: "Tab" }, { key: "Tab", shiftKey: true }, { key: "d", altKey: true },
    { key: "r", ctrlKey: true }, { key: "l", ctrlKey: true }, { key: "м", code: "KeyV", ctrlKey: true },
  ];
  for (const key of keys) assert(await isLeftToBrowser(player.page, key), JSON.stringify(key));
  await player.page.keyboard.type("take to");
  await player.settle();
  await player.press("Tab", "Enter");
  await player.hear("story", /take torch\s+Taken/);
  await player.press("Tab");
  assert.equal(await player.page.evaluate(() => document.activeElement.tagName), "BODY");

  const before = () => (HTMLCanvasElement.prototype.getContext = () => null);
  const { page } = await visit(t, "", { before, mayFail: true });
  assert.match(await page.textContent("main p"), /needs WebGL/);
  for (const key of [...keys, { key: "Enter" }]) assert(await isLeftToBrowser(page, key), JSON.stringify(key));
  await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
});

test("a dead key and an input method type into the line, also with no toWellFormed", async (t) => {
  const player = await visit(t, "#lighthouse", { before: () => delete String.prototype.toWellFormed });
  await player.hear("story", /Relief Tender/);
  await player.page.keyboard.type("/note ca");
  await player.page.dblclick("#field", { position: { x: 20, y: 10 } });
  await player.page.keyboard.type("f");
  for (const [composed, text] of [["´", "é"], ["にほ", "日本"]]) {
    await player.devTools.send("Input.imeSetComposition", { text: composed, selectionStart: 1, selectionEnd: 1 });
    await player.settle();
    await player.page.keyboard.insertText(text);
  }
  await player.press("Enter");
  await player.type("/notes");
  await player.hear("messages", /café日本/);
});

test("a screen reader hears the launcher, the menu and Farthing Light to its end", async (t) => {
  const player = await visit(t);
  await player.press("ArrowRight");
  await player.hear("selection", /^Farthing Light/);
  await player.press("Enter");
  await player.hear("messages", /Get the Light burning/);
  await player.control("Menu").dispatchEvent("click");
  await player.press("ArrowDown");
  await player.hear("selection", /^Restart/);
  await player.press("Escape", "Alt+s");
  await player.hear("notice", /Saved/);
  await player.paste(readFileSync("tests/scripts/lighthouse.txt", "utf8"));
  await player.hear("messages", /You have won/, 120);
  await player.hear("story", /== Keeper's Cabin ==/);
});

test("the system's wish for reduced motion turns the effects off", async (t) => {
  const player = await visit(t, "", { reducedMotion: "reduce" });
  await player.tap("Menu", "Picture and sound…");
  await player.middleOf(player.control("Smooth motion, off"));
  await player.page.emulateMedia({ reducedMotion: "no-preference" });
  await player.middleOf(player.control("Smooth motion, on"));
});

test("the page reloads itself when WebGL is taken away, and the game goes on", async (t) => {
  const player = await visit(t, "#lighthouse");
  await player.hear("story", /Relief Tender/);
  await player.type("north");
  await player.page.waitForFunction(() => performance.now() > 10_000);
  const lose = () => document.querySelector("canvas").getContext("webgl").getExtension("WEBGL_lose_context").loseContext();
  await Promise.all([player.page.waitForEvent("load"), player.page.evaluate(lose)]);
  await player.hear("story", /Landing Stage/);
});

test("it installs, a new build arrives at the next visit, and that works with no server", async (t) => {
  let build;
  const site = await serve((name, bytes) => {
    if (!build || !["index.html", "service_worker.js"].includes(name)) return bytes;
    return String(bytes).replace(/\d+-\d{6,}/g, build);
  });
  const player = await visit(t, "#lighthouse", { site });
  const { page } = player;
  const cached = () => page.evaluate(async () => navigator.serviceWorker.controller && caches.keys());
  const running = () => page.evaluate(() => document.scripts[0].src);
  await player.hear("story", /Relief Tender/);
  await player.type("north");
  await eventually(async () => assert.equal((await cached()).length, 1));
  const { installabilityErrors } = await player.devTools.send("Page.getInstallabilityErrors");
  // The test's private window cannot install anything.
  assert.deepEqual(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"), []);
  assert.deepEqual((await player.devTools.send("Page.getAppManifest")).errors, []);

  build = "1-2000000";
  await player.reload();
  assert((await running()).endsWith(build));
  await eventually(async () => assert.deepEqual(await cached(), [`intcade ${site.url} ${build}`]));
  site.stop();
  const offline = await player.openTab("#lighthouse");
  await offline.hear("story", /Landing Stage/);
  assert((await offline.page.evaluate(() => document.scripts[0].src)).endsWith(build));
});

test("what release 5054300 stored opens whole", { skip: !existsSync(OLD_STORAGE) && `there is no ${OLD_STORAGE}` }, async (t) => {
  const old = JSON.parse(readFileSync(OLD_STORAGE));
  const fill = (old) => localStorage.length === 0 && Object.assign(localStorage, old);
  const player = await visit(t, "", { before: [fill, old] });
  await player.tap("double.txt");
  await player.isAt("#file=double.txt", "double.txt - Intcade");
  await player.hear("story", /42/);
  await player.page.goBack();
  await player.tap("Farthing Light");
  await player.hear("notice", /Continuing/);
  await player.type("/notes");
  await player.hear("messages", /a draught here/);
  const now = await player.stored("");
  assert.deepEqual(Object.keys(old).filter((key) => !(key in now)), []);
  await player.press("ArrowUp", "ArrowUp");
  assert.equal(await player.page.inputValue("#field"), "east");
  await player.press("Control+u", "F9");
  await player.expect(({ readouts }) => assert.equal(readouts.rooms, 3));
  await player.press("Control+z");
  await player.expect(({ readouts }) => assert.equal(readouts.rooms, 4));
});
