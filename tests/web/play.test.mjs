// Plays the browser build with keys and a mouse. Run it with `.ci/web`.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { desktop, eventually, file } from "./site.mjs";
import { visit } from "./visit.mjs";

const { SITE, CORPUS } = process.env;
const real = { skip: !existsSync(CORPUS) && `there is no ${CORPUS}` };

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
  assert.equal(await player.page.evaluate(() => window.sounds), 0);
  const first = await player.expect(({ status }) => assert.equal(status, "waiting"));
  await player.press("ArrowLeft");
  await player.page.keyboard.down("ArrowLeft");
  await player.expect(({ readouts }) => assert(readouts.paddle < first.readouts.paddle));
  await player.page.keyboard.up("ArrowLeft");
  await player.press("F2");
  await player.expect(({ readouts }) => assert(readouts.score > 0));
  assert(await player.page.evaluate(() => window.sounds) > 0);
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
  await player.drop(file("input.txt", "104,1003,99"));
  await prints(1003);
});

test("an endless loop leaves the page alive", async (t) => {
  const player = await visit(t);
  await player.drop(file("loop.txt", "1105,1,0"));
  const { steps } = await player.expect(({ steps }) => assert(steps > 1e6));
  await player.expect((later) => assert(later.steps > steps));
  await player.drop(file("next.txt", "104,1004,99"));
  await player.expect(({ readouts }) => assert.deepEqual(readouts.outputs, [1004]));
});

test("the game goes on where storage is refused", async (t) => {
  const before = () => Object.defineProperty(window, "localStorage", {
    get() {
      throw new DOMException("refused", "SecurityError");
    },
  });
  const player = await visit(t, "#lighthouse", { before });
  await player.press("Alt+s");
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
  assert.equal(desktop(await player.download("Alt+q", "Enter")).readouts.rooms, 2);
  await page.evaluate(() => localStorage.removeItem("filler0"));
  await eventually(async () => assert(await hasKey("auto-1.sav")));
  assert(!(await wouldAsk()));
});

test("a tab sees the lock on a game that another has open, until that one closes", async (t) => {
  const player = await visit(t, "#lighthouse");
  await player.expect(({ readouts }) => assert.equal(readouts.rooms, 1));
  await player.type("north");
  const { page: other } = await player.openTab();
  const names = () => other.evaluate(async () => (await navigator.locks.query()).held.map((lock) => lock.name));
  await eventually(async () => assert.equal((await names()).length, 1));
  const [name] = await names();
  await eventually(async () => assert(await other.evaluate(`locks.isLocked(${JSON.stringify(name)})`)));
  await player.page.close();
  await eventually(async () => assert.deepEqual(await names(), []));
});

test("two tabs play two games, each under its own address, and both are kept", async (t) => {
  const first = await visit(t, "#lighthouse");
  await first.hear("story", /Relief Tender/);
  await first.type("north");
  const second = await first.openTab("#factorial");
  await second.hear("messages", /whole numbers/);
  await second.type("5");
  await second.hear("story", /120/);
  await Promise.all([first.reload(), second.reload()]);
  await first.isAt("#lighthouse", "Farthing Light - Intcade");
  await first.hear("story", /Landing Stage/);
  await second.hear("story", /120/);
});

test("the robot keeps its speed at five frames a second", async (t) => {
  const before = () => (window.requestAnimationFrame = (frame) => setTimeout(frame, 200));
  const player = await visit(t, "#ant", { before });
  await player.hear("messages", /works alone/);
  await player.press("Enter", "F8", "F8", "F8");
  const measure = async () => [(await player.expect(() => {})).readouts.moves, Date.now()];
  const [[movesBefore, start], [moves, end]] = [await measure(), await measure()];
  assert((moves - movesBefore) / (end - start) * 1000 > 10, `${moves - movesBefore} moves in ${end - start} ms`);
});

test("a program cannot take more memory than a phone has", async (t) => {
  const player = await visit(t);
  await player.paste("21101,1,1,9000,109,4096,1105,1,0");
  await player.hear("messages", /256 MiB/, 120);
});

test("a real day 13 is won", real, async (t) => {
  const path = join(CORPUS, "intcode/fornwall/day13.txt");
  const { score } = desktop(path, "--auto").readouts;
  const player = await visit(t);
  await player.pick(path);
  await player.expect(({ readouts }) => assert(readouts.blocks > 0));
  await player.press("F2", ...Array(12).fill("F8"));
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
