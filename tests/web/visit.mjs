// Serves the site on 127.0.0.1, and visits it in headless Chromium. `.ci/web` sets the variables.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const { SITE, DESKTOP, CHROMIUM } = process.env;
const { chromium } = createRequire(import.meta.url)("playwright-core");
const FLAGS = `--disable-quic --no-first-run --disable-background-networking --disable-component-update
  --disable-sync --use-angle=swiftshader --enable-unsafe-swiftshader`.split(/\s+/);

const scratch = mkdtempSync(join(tmpdir(), "intcade-web-"));
const server = createServer(({ url }, response) => {
  try {
    response.end(readFileSync(join(SITE, url === "/" ? "index.html" : url)));
  } catch {
    response.writeHead(404).end();
  }
});
await once(server.listen(0, "127.0.0.1"), "listening");
const browser = await chromium.launch({ executablePath: CHROMIUM, args: FLAGS });

export async function close() {
  await browser.close();
  server.close();
  rmSync(scratch, { recursive: true });
}

export function file(name, contents) {
  writeFileSync(join(scratch, name), contents);
  return join(scratch, name);
}

/** The desktop program's report. */
export function desktop(...args) {
  const env = { ...process.env, INTCADE_HOME: scratch };
  const { stdout, stderr } = spawnSync(DESKTOP, ["run", "--json", ...args], { env, input: "", maxBuffer: 1e8 });
  assert(stdout?.length > 0, `${DESKTOP}: ${stderr}`);
  return JSON.parse(stdout);
}

/** Tries again until nothing is thrown. */
export async function eventually(attempt, seconds = 60) {
  for (const end = Date.now() + 1000 * seconds; ; await sleep(300)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** A player with empty storage. The test fails on an error in the console, or a request after loading. */
export async function visit(test, address = "", { before, mayFail, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 800, height: 500 }, ...options });
  const page = await context.newPage();
  const faults = [];
  let isLoaded = false;
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("request", (request) => isLoaded && faults.push(`asked for ${request.url()}`));
  // Listening takes a moment to start, so it must not begin with the key that opens the picker.
  page.on("filechooser", () => {});
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });

  async function load(go) {
    isLoaded = false;
    await go();
    if (!mayFail) await page.waitForSelector("main[hidden]", { state: "attached" });
    isLoaded = true;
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

  if (before) await page.addInitScript(before);
  await load(() => page.goto(`http://127.0.0.1:${server.address().port}/${address}`));
  return {
    page,
    press,
    settle,
    reload: () => load(() => page.reload()),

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
      await page.waitForFunction(() => document.querySelector("input").value === "");
      await settle();
    },

    async drop(name, text) {
      await page.evaluate(([name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        dispatchEvent(new DragEvent("drop", { dataTransfer }));
      }, [name, text]);
      await settle();
    },

    async download(...keys) {
      const [download] = await Promise.all([page.waitForEvent("download"), press(...keys)]);
      return file(download.suggestedFilename(), readFileSync(await download.path()));
    },

    /** Waits until the game passes `check`, as the desktop program sees it in a quick save. */
    expect: (check, seconds) => eventually(async () => {
      const saves = () => page.evaluate(() => Object.entries(localStorage).filter(([key]) => key.endsWith("slot-quick.sav")));
      for (const [key] of await saves()) await page.evaluate((key) => localStorage.removeItem(key), key);
      await press("F5");
      const [[, value]] = await saves();
      const save = file("quick.sav", Buffer.from(value.slice(value.indexOf(" ") + 1), "latin1"));
      // With no steps allowed, the report is of the game as it was saved.
      const report = desktop(save, "--max-steps", "0");
      check(report);
      return report;
    }, seconds),
  };
}
