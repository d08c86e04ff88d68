// Plays the browser build. Run it with `.ci/web`.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { close, desktop, eventually, file, visit } from "./visit.mjs";

const { SITE, CORPUS } = process.env;
const real = { skip: !existsSync(CORPUS) && `there is no ${CORPUS}` };
after(close);

test("the site is under 2 MB compressed", (t) => {
  const size = readdirSync(SITE).reduce((sum, name) => sum + gzipSync(readFileSync(join(SITE, name))).length, 0);
  t.diagnostic(`${size} bytes`);
  assert(size < 2e6);
});

test("Bricks is played by keys, and sounds only after the first", async (t) => {
  const before = () => {
    const { start } = AudioBufferSourceNode.prototype;
    window.sounds = 0;
    AudioBufferSourceNode.prototype.start = function () {
      window.sounds++;
      start.call(this);
    };
  };
  const player = await visit(t, "#bricks", { before });
  assert.equal(await player.page.evaluate(() => sounds), 0);
  const first = await player.expect(({ status }) => assert.equal(status, "waiting"));
  await player.press("ArrowLeft");
  await player.page.keyboard.down("ArrowLeft");
  await player.expect(({ readouts }) => assert(readouts.paddle < first.readouts.paddle));
  await player.page.keyboard.up("ArrowLeft");
  await player.press("Tab");
  await player.expect(({ readouts }) => assert(readouts.score > 0));
  assert(await player.page.evaluate(() => sounds) > 0);
});

test("Bricks is played by touch at double density", async (t) => {
  const player = await visit(t, "#bricks", { hasTouch: true, deviceScaleFactor: 2 });
  assert.equal(await player.page.evaluate(() => canvas.width), 1600);
  const first = await player.expect(({ status }) => assert.equal(status, "waiting"));
  await eventually(async () => {
    await player.page.touchscreen.tap(180, 300);
    await player.expect(({ readouts }) => assert(readouts.paddle < first.readouts.paddle), 2);
  });
});

test("a finger drags the launcher to its last row, and a tap opens a card there", async (t) => {
  const player = await visit(t, "", { hasTouch: true });
  const screen = await player.page.context().newCDPSession(player.page);
  for (let swipe = 0; swipe < 3; swipe++) {
    for (const [type, y] of [["touchStart", 400], ["touchMove", 250], ["touchMove", 100], ["touchEnd"]]) {
      await screen.send("Input.dispatchTouchEvent", { type, touchPoints: y ? [{ x: 300, y }] : [] });
      await player.settle();
    }
  }
  await player.page.touchscreen.tap(100, 330);
  await player.expect(({ device }) => assert.equal(device, "numbers"));
});

test("Farthing Light goes on after a reload, and its save goes to the desktop and back", async (t) => {
  const player = await visit(t, "#lighthouse");
  await player.expect(({ status }) => assert.equal(status === "halted", false));
  await player.type("take torch");
  await player.type("north");
  await player.expect(({ readouts }) => assert.equal(readouts.rooms, 2));
  await player.type("take postcard");
  await player.reload();
  await player.expect(({ readouts }) => assert.match(readouts.text, /take torch[^]*take postcard/));

  const exported = await player.download("Control+s", "ArrowDown", "F3");
  const onward = file("onward.sav", "");
  assert.equal(desktop(exported, "--script", file("script.txt", "north\n"), "--save", onward).readouts.rooms, 3);
  await player.press("Escape");
  await player.pick(onward);
  await player.expect(({ readouts }) => assert.equal(readouts.rooms, 3));

  assert.match(readFileSync(await player.download("F12"), "latin1"), /^\x89PNG/);
  await player.page.keyboard.type("/transcript story.txt");
  assert.match(readFileSync(await player.download("Enter"), "utf8"), /take postcard/);
});

test("a program opens by paste, picker and drop", async (t) => {
  const player = await visit(t);
  const prints = (value) => player.expect(({ readouts }) => assert.deepEqual(readouts.outputs, [value]));
  await player.paste("104,1001,99");
  await prints(1001);
  await player.pick(file("input.txt", "104,1002,99"));
  await prints(1002);
  await player.drop("input.txt", "104,1003,99");
  await prints(1003);
});

test("an endless loop leaves the page alive", async (t) => {
  const player = await visit(t);
  await player.drop("loop.txt", "1105,1,0");
  const { steps } = await player.expect(({ steps }) => assert(steps > 1e6));
  await player.expect((later) => assert(later.steps > steps));
  await player.drop("next.txt", "104,1004,99");
  await player.expect(({ readouts }) => assert.deepEqual(readouts.outputs, [1004]));
});

test("the game goes on where storage is refused", async (t) => {
  const before = () => Object.defineProperty(window, "localStorage", {
    get() {
      throw new DOMException("refused", "SecurityError");
    },
  });
  const player = await visit(t, "#lighthouse", { before });
  await player.press("F5");
  await player.type("take torch");
  await player.page.keyboard.type("/transcript story.txt");
  assert.match(readFileSync(await player.download("Enter"), "utf8"), /take torch/);
});

test("the typed history and a half-typed line are there after a reload", async (t) => {
  const player = await visit(t, "#lighthouse");
  await player.expect(({ readouts }) => assert.equal(readouts.rooms, 1));
  await player.type("inventory");
  await player.page.keyboard.type("take to");
  await player.reload();
  await player.expect(({ readouts }) => assert.match(readouts.text, /inventory/));
  await player.type("rch");
  await player.press("ArrowUp", "ArrowUp", "Enter");
  await player.expect(({ readouts }) => assert.match(readouts.text, /inventory[^]*take torch[^]*inventory/));
});

test("in full storage a save is renamed, closing asks, and the game is exported and saved later", async (t) => {
  const player = await visit(t, "#lighthouse");
  const { page } = player;
  await player.expect(({ readouts }) => assert.equal(readouts.rooms, 1));
  await page.evaluate(() => {
    for (let [size, key] = [1 << 22, 0]; size >= 1; ) {
      try {
        localStorage.setItem(`filler${key}`, (localStorage.getItem(`filler${key}`) ?? "") + "x".repeat(size));
      } catch {
        size = Math.floor(size / 2);
      }
    }
  });
  const hasKey = (end) => page.evaluate((end) => Object.keys(localStorage).some((key) => key.endsWith(end)), end);
  await player.press("Control+s", "ArrowDown", "F2");
  await player.type(" and a much longer name");
  assert(await hasKey("slot-quick and a much longer name.sav"));
  await player.press("Escape");

  await player.type("north");
  const wouldAsk = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  await eventually(async () => assert(await wouldAsk()));
  assert.equal(desktop(await player.download("Control+l", "Enter")).readouts.rooms, 2);
  await page.evaluate(() => localStorage.removeItem("filler0"));
  await eventually(async () => assert(await hasKey("auto-1.sav")));
  assert(!(await wouldAsk()));
});

test("a tab sees the lock on a game that another has open, until that one closes", async (t) => {
  const player = await visit(t, "#lighthouse");
  await player.expect(({ readouts }) => assert.equal(readouts.rooms, 1));
  await player.type("north");
  const other = await player.page.context().newPage();
  await other.goto(player.page.url().split("#")[0]);
  const names = () => other.evaluate(async () => (await navigator.locks.query()).held.map((lock) => lock.name));
  await eventually(async () => assert.equal((await names()).length, 1));
  const [name] = await names();
  await eventually(async () => assert(await other.evaluate((name) => locks.isLocked(name), name)));
  await player.page.close();
  await eventually(async () => assert.deepEqual(await names(), []));
});

test("the page says so if WebGL is missing", async (t) => {
  const before = () => (HTMLCanvasElement.prototype.getContext = () => null);
  const { page } = await visit(t, "", { before, mayFail: true });
  assert.match(await page.textContent("main p"), /needs WebGL/);
});

test("a real day 13 is won", real, async (t) => {
  const path = join(CORPUS, "intcode/fornwall/day13.txt");
  const { score } = desktop(path, "--auto").readouts;
  const player = await visit(t);
  await player.pick(path);
  await player.expect(({ readouts }) => assert(readouts.blocks > 0));
  await player.press("Tab", ...Array(12).fill("F8"));
  await player.expect(({ readouts }) => assert.deepEqual([readouts.blocks, readouts.score], [0, score]), 180);
});

test("a real challenge.bin is played to its last code", real, async (t) => {
  const player = await visit(t);
  await player.pick(join(CORPUS, "synacor/xunoaib.bin"));
  await player.expect(({ readouts }) => assert.equal(readouts.rooms, 1));
  await player.paste(readFileSync(join(CORPUS, "synacor/walkthrough.txt"), "utf8"));
  const { codes } = JSON.parse(readFileSync(join(CORPUS, "synacor/xunoaib.json")));
  await player.expect(({ readouts }) => assert.deepEqual(readouts.codes, codes), 180);
});
