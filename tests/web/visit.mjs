// Visits the site in headless Chromium.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { eventually, file, reportOf, serve } from "./site.mjs";

const { chromium } = createRequire(import.meta.url)("playwright-core");
const FLAGS = `--disable-quic --no-first-run --disable-background-networking --disable-component-update
  --disable-sync --use-angle=swiftshader --enable-unsafe-swiftshader`.split(/\s+/);
/** As long as a quick finger stays down, in milliseconds. */
const TAP = 100;

const usualSite = await serve();
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: FLAGS });
after(() => browser.close());

/** A player with empty storage. The test fails on an error in the console, or a request that is not for the site's own files. */
export async function visit(test, address = "", { before, mayFail, site = usualSite, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 800, height: 500 }, ...options });
  const faults = [];
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("weberror", (error) => faults.push(error.error().stack));
  context.on("request", (request) => {
    const rest = request.url().replace(site.url, "");
    if (request.method() !== "GET" || !/^([\w.-]+(\?[\d-]+)?)?(#.*)?$/.test(rest)) faults.push(`asked for ${request.url()}`);
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  // It must not run in the blank page that a tab starts with.
  const [script, argument] = [before ?? (() => {})].flat();
  await context.addInitScript(`location.protocol === "http:" && (${script})(${JSON.stringify(argument)})`);
  return openTab(context, site, address, mayFail);
}

async function openTab(context, site, address, mayFail) {
  const page = await context.newPage();
  const devTools = await context.newCDPSession(page);
  // Listening takes a moment to start, so it must not begin with the key that opens the picker.
  page.on("filechooser", () => {});

  async function load(go) {
    await go();
    if (!mayFail) await page.waitForSelector("main[hidden]", { state: "attached" });
  }

  /** Input and its outcome take a few frames. */
  const settle = () => page.evaluate(async () => {
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
  });

  async function press(...keys) {
    for (const key of keys) {
      await page.keyboard.press(key);
      await settle();
    }
  }

  /** `points` are all the fingers that are down afterwards. */
  async function touch(type, ...points) {
    await devTools.send("Input.dispatchTouchEvent", { type, touchPoints: points.map((point, id) => ({ id, ...point })) });
  }

  /** Puts a finger down at the first point, moves it through the others, and lifts it. */
  async function stroke(points, milliseconds = TAP) {
    for (const [index, point] of points.entries()) {
      await touch(index === 0 ? "touchStart" : "touchMove", point);
      await sleep(milliseconds);
    }
    await touch("touchEnd");
    await settle();
  }

  /** The last of the controls that a screen reader lists under this name. */
  const control = (name) => page.getByRole("button", { name, exact: true }).last();

  const middleOf = (locator) => eventually(async () => {
    const { x, y, width, height } = await locator.boundingBox({ timeout: 2000 });
    assert(width * height > 0, `${locator} is out of view`);
    return { x: x + width / 2, y: y + height / 2 };
  });

  const stored = (pattern) => page.evaluate(
    (pattern) => Object.fromEntries(Object.entries(localStorage).filter(([key]) => RegExp(pattern).test(key))),
    pattern,
  );

  await load(() => page.goto(site.url + address));
  return {
    page,
    devTools,
    press,
    settle,
    touch,
    stroke,
    control,
    middleOf,
    stored,
    reload: () => load(() => page.reload()),
    openTab: (address = "") => openTab(context, site, address),
    /** Waits until the live region with this id matches. */
    hear: (id, pattern, seconds) => eventually(async () => assert.match(await page.textContent(`#${id}`), pattern), seconds),
    /** Waits until the address after the site's, and the title, are these. */
    isAt: (address, title) => eventually(async () => assert.deepEqual([page.url(), await page.title()], [site.url + address, title])),

    async tap(...names) {
      for (const name of names) await stroke([await middleOf(control(name))]);
    },

    async type(line) {
      await page.keyboard.type(line);
      await press("Enter");
    },

    async paste(text) {
      await page.evaluate((text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text", text);
        dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
      }, text);
      await settle();
    },

    async pick(...paths) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press("Control+o")]);
      await chooser.setFiles(paths);
      await page.waitForFunction(() => document.querySelector("#picker").value === "");
      await settle();
    },

    /** Drops files and folders of the disk. */
    async drop(...files) {
      for (const type of ["dragEnter", "dragOver", "drop"]) {
        await devTools.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data: { items: [], files, dragOperationsMask: 1 } });
      }
      await settle();
    },

    async download(...keys) {
      const [download] = await Promise.all([page.waitForEvent("download"), press(...keys)]);
      return file(download.suggestedFilename(), readFileSync(await download.path()));
    },

    /** Waits until the game passes `check`, as the desktop program sees it in a quick save. */
    expect: (check, seconds) => eventually(async () => {
      const saves = () => stored("slot-quick.sav$");
      for (const key in await saves()) await page.evaluate((key) => localStorage.removeItem(key), key);
      await press("Alt+s");
      const report = reportOf(Object.values(await saves())[0]);
      check(report);
      return report;
    }, seconds),
  };
}
