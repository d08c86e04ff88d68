// The player's own files: what is kept in storage, under which name, and what is said about them.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { test } from "node:test";
import { eventually, file } from "./site.mjs";
import { visit } from "./visit.mjs";

const PHOTO = Buffer.concat([Buffer.from([0xff, 0xd8, 0xff]), Buffer.alloc(200_000, 7)]);

/** A program of ours that passes for a day's input. */
function input(name) {
  const built = file(`${name}.txt`, "");
  execFileSync(process.env.DESKTOP, ["asm", `tests/programs/${name}.ints`, "-o", built]);
  return readFileSync(built);
}

/** Waits until storage holds just these of the player's files. */
const holds = (player, names) => eventually(async () => {
  const keys = Object.keys(await player.stored("^intcade:/files/"));
  assert.deepEqual(keys.map((key) => key.replace(/^intcade:\/files\/(\.\d+\/)?/, "")).sort(), names);
}, 10);

test("only a file that opened is kept, until its card is removed", async (t) => {
  const player = await visit(t);
  await player.paste("my password is swordfish");
  await player.hear("messages", /Cannot open that\npasted.txt/);
  await player.pick(file("state.dat", Buffer.alloc(999, 0xfe)));
  await player.hear("messages", /state.dat(?!.*--vm)/);
  await player.pick(file("input.txt", "104,1,99"));
  await player.hear("story", /^1$/);
  await player.pick(file("input.txt", "104,2,99"));
  await player.hear("story", /2$/);
  await player.pick(file("input.txt", "104,1,99"));
  await player.isAt("#file=input.txt", "input.txt - Intcade");
  await holds(player, ["input.txt", "input.txt"]);
  await player.press("Alt+q");
  await player.tap("Remove input.txt");
  await holds(player, ["input.txt"]);
  assert.doesNotMatch(JSON.stringify(await player.stored("")), /swordfish/);
});

test("what one tab refused does not replace what another has kept under that name", async (t) => {
  const first = await visit(t);
  await first.paste("my password is swordfish");
  await first.hear("messages", /Cannot open that/);
  const second = await first.openTab();
  await second.paste("104,6,99");
  await holds(second, ["pasted.txt"]);
  await first.pick(file("other.txt", "104,7,99"));
  await holds(first, ["other.txt", "pasted.txt"]);
  assert.match(JSON.stringify(await first.stored("pasted.txt")), /104,6,99/);
});

test("a set of inputs replaces the shelf under its own names, and what was left out is named", async (t) => {
  const player = await visit(t);
  file("aoc/day02/input.txt", input("dials"));
  file("aoc/day05/input.txt", input("diagnostics"));
  await player.drop(dirname(file("aoc/holiday.jpg", PHOTO)));
  await player.hear("messages", /Left out.*: aoc\/holiday.jpg\./);
  await holds(player, ["aoc/day02/input.txt", "aoc/day05/input.txt"]);
  await player.pick(file("five.txt", input("diagnostics")), file("notes.md", "Dear diary"));
  await player.hear("messages", /Left out.*: notes.md\./);
  await holds(player, ["five.txt"]);
  await player.reload();
  await player.hear("selection", /Part 1/);
  assert.equal(await player.page.getByRole("button", { name: "Remove" }).count(), 2);
});

test("source finds the includes that came with it, and replaces itself", async (t) => {
  const player = await visit(t);
  const main = (text) => file("main.ints", `INCLUDE "value.ints"\n${text}\nHALT`);
  await player.pick(main("OUT #VALUE"));
  await player.hear("messages", /\nmain.ints:1.*not opened together[^]*open it again/);
  await player.pick(file("value.ints", "VALUE = 11"), main("OUT #VALUE"));
  await player.hear("story", /11$/);
  await player.pick(main("OUT #VALUE + 1"));
  await player.hear("story", /12$/);
  await player.press("Alt+q");
  await player.pick(file("value.ints", "VALUE = 20"));
  await player.hear("story", /21$/);
  await holds(player, ["main.ints", "value.ints"]);
  await player.reload();
  await player.hear("story", /21$/);
  await player.pick(main("OUT nowhere"));
  await player.hear("messages", /\nmain.ints:2[^]*Open the file again/);
});

test("a save pushes a file out of full storage, and says so", async (t) => {
  const player = await visit(t);
  await player.pick(file("large.txt", `104,5,99${" ".repeat(300_000)}`));
  await holds(player, ["large.txt"]);
  await player.page.evaluate(() => (location.hash = "lighthouse"));
  await player.hear("story", /Relief Tender/);
  await player.page.evaluate(() => {
    for (let size = 1 << 22; size >= 1; ) {
      try {
        localStorage.filler = (localStorage.filler ?? "") + "x".repeat(size);
      } catch {
        size >>= 1;
      }
    }
  });
  await player.expect(({ readouts }) => assert.equal(readouts.rooms, 1));
  await holds(player, []);
  await player.hear("notice", /no room for large.txt/);
  await player.reload();
  await player.hear("notice", /no room to keep large.txt/);
});

test("what an earlier release kept without a card is erased, and exports are named without a folder", async (t) => {
  const before = () => localStorage.length === 0 && localStorage.setItem("intcade:/files/pasted.txt", "1 private");
  const player = await visit(t, "#hello", { before });
  await player.hear("story", /Hello/i);
  await holds(player, []);
  await player.download("F12");
  await player.hear("notice", /as hello_001.png/);
  await player.press("Alt+s", "Control+s");
  await player.hear("messages", /Safari after a week/);
});
