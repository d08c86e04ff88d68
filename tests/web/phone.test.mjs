// Plays on emulated phones, with touches that are held as a finger holds them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { eventually, file } from "./site.mjs";
import { visit } from "./visit.mjs";

const phone = (width, height, deviceScaleFactor) => ({
  viewport: { width, height }, deviceScaleFactor, hasTouch: true, isMobile: true, permissions: ["clipboard-read", "clipboard-write"],
});
const PHONES = { upright: phone(360, 640, 1.75), sideways: phone(640, 320, 1.33) };

/** Notes whether each use of the clipboard, the picker and full screen is inside an event's handler, as Safari demands. */
function noteGestures() {
  window.gestures = [];
  for (const [owner, name] of [[navigator.clipboard, "writeText"], [HTMLInputElement.prototype, "click"], [Element.prototype, "requestFullscreen"]]) {
    const original = owner[name];
    owner[name] = function (...args) {
      window.gestures.push(`${name} in ${window.event?.type}`);
      return original.apply(this, args);
    };
  }
}

const clipboard = (player) => player.page.evaluate(() => navigator.clipboard.readText());
const focused = (player) => player.page.evaluate(() => document.activeElement.id);

/** Swipes up until the control is in view, and taps it. */
async function scrollAndTap(player, name) {
  const { width, height } = player.page.viewportSize();
  await eventually(async () => {
    if (await player.control(name).count() > 0 && (await player.control(name).boundingBox()).height >= 40) return;
    await player.stroke([0.9, 0.7, 0.5, 0.5, 0.5, 0.5].map((share) => ({ x: width / 2, y: height * share })), 60);
    assert.fail(`${name} is not in view`);
  });
  await sleep(1000);
  await player.tap(name);
}

for (const [way, options] of Object.entries(PHONES)) {
  const { width, height } = options.viewport;

  test(`${way}: a finger under the screen steers the paddle`, async (t) => {
    const player = await visit(t, "", options);
    await player.tap("Bricks", "Begin", "Gentle pace");
    const y = way === "upright" ? 480 : height - 20;
    await player.stroke([{ x: 240, y }, { x: 180, y }, { x: 100, y }], 1200);
    await player.tap("Pause");
    await player.hear("messages", /Paused/);
    await player.expect(({ readouts }) => assert(readouts.paddle < 14, `the paddle is at ${readouts.paddle}`));
  });

  test(`${way}: the robot is found by swiping, and its letters are copied inside the tap`, async (t) => {
    const player = await visit(t, "", { ...options, before: noteGestures });
    await scrollAndTap(player, "Banner");
    await player.tap("Begin", "Skip to the end", "Copy");
    await player.hear("notice", /Copied/);
    assert.equal(await clipboard(player), "INTCADE");
    assert.deepEqual(await player.page.evaluate(() => window.gestures), ["writeText in pointerup"]);
  });

  test(`${way}: an adventure is typed into above a keyboard, which corrects a word`, async (t) => {
    const player = await visit(t, "#lighthouse", options);
    const { page, devTools } = player;
    await player.tap("Begin");
    assert.notEqual(await focused(player), "field");
    await player.stroke([await player.middleOf(page.locator("#field"))]);
    assert.equal(await focused(player), "field");

    const visible = Math.round(height * 0.45);
    await page.evaluate((visible) => {
      Object.defineProperty(visualViewport, "height", { get: () => visible });
      visualViewport.dispatchEvent(new Event("resize"));
    }, visible);
    await eventually(async () => assert((await player.middleOf(page.locator("#field"))).y + 21 <= visible));
    await page.keyboard.insertText("take ");
    for (const text of ["t", "tr", "trch"]) {
      await devTools.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
      await player.settle();
    }
    await page.keyboard.insertText("torch");
    await player.tap("Send");
    await player.hear("story", /take torch\s+Taken/);
    await player.type("north");
    await player.hear("story", /Landing Stage/);
    assert.equal(await focused(player), "field");
    await player.tap("Menu");
    assert.notEqual(await focused(player), "field");
  });

  test(`${way}: the page comes to rest at a fractional pixel ratio`, async (t) => {
    const before = () => {
      const { clear } = WebGLRenderingContext.prototype;
      WebGLRenderingContext.prototype.clear = function (mask) {
        window.cleared = (window.cleared ?? 0) + 1;
        clear.call(this, mask);
      };
    };
    const { page, hear } = await visit(t, "#lighthouse", { ...options, viewport: { width: width + 1, height: height + 1 }, before });
    await hear("story", /Relief Tender/);
    await eventually(async () => {
      await page.evaluate(() => (window.cleared = 0));
      await sleep(2000);
      assert(await page.evaluate(() => window.cleared) <= 10);
    }, 15);
  });
}

test("a first tap opens the picker, and a tap gives full screen", async (t) => {
  const player = await visit(t, "", { ...PHONES.upright, before: noteGestures });
  const [chooser] = await Promise.all([player.page.waitForEvent("filechooser"), player.tap("Open files…")]);
  await chooser.setFiles(file("input.txt", "104,1005,99"));
  await player.hear("story", /1005/);
  await player.tap("Begin", "Menu", "Picture and sound…", "Full screen");
  await player.page.waitForFunction(() => document.fullscreenElement);
  assert.deepEqual(await player.page.evaluate(() => window.gestures), ["click in pointerup", "requestFullscreen in pointerup"]);
});

test("a long press selects a word, a pinch zooms the map, and the link is copied", async (t) => {
  const player = await visit(t, "#lighthouse", PHONES.upright);
  await player.tap("Begin");
  await player.stroke([{ x: 180, y: 500 }, { x: 180, y: 300 }, { x: 180, y: 100 }]);
  await sleep(1500);
  await player.stroke([await player.middleOf(player.control("take torch"))], 1200);
  await player.tap("Copy");
  assert.equal(await clipboard(player), "torch");

  await player.tap("Map");
  await player.touch("touchStart", { x: 150, y: 200 }, { x: 210, y: 200 });
  await player.touch("touchMove", { x: 100, y: 200 }, { x: 260, y: 200 });
  await player.touch("touchEnd");
  await player.tap("Fit", "Menu", "Copy link");
  await player.hear("notice", /Copied the link/);
  assert.equal(await clipboard(player), player.page.url());
});

test("Back closes the menu and then the panel before it leaves the game", async (t) => {
  const player = await visit(t, "#maze", PHONES.upright);
  await player.tap("Begin", "Panel", "Menu");
  for (const next of ["Game", "Panel"]) {
    await player.page.goBack();
    await player.middleOf(player.control(next));
    await player.isAt("#maze", "Maze - Intcade");
  }
  await player.page.goBack();
  await player.isAt("", "Intcade");
  await player.page.goForward();
  await player.isAt("#maze", "Maze - Intcade");
  await player.tap("Menu", "Close", "Panel", "Launcher");
  await player.isAt("", "Intcade");
  await player.page.goForward();
  await player.isAt("#maze", "Maze - Intcade");
});

test("no control lies outside the safe area", async (t) => {
  const player = await visit(t, "#lighthouse", phone(740, 360, 1));
  await player.tap("Begin");
  await player.devTools.send("Emulation.setSafeAreaInsetsOverride", { insets: { left: 47, right: 47, bottom: 21 } });
  await eventually(async () => {
    const boxes = await player.page.$$eval("#controls button, #field", (all) => all.map((it) => it.getBoundingClientRect().toJSON()));
    assert(boxes.length > 8 && boxes.every(({ left, right, bottom }) => left >= 47 && right <= 693 && bottom <= 339));
  });
});
