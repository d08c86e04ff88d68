// Plays a short game in Firefox and in WebKit. Both need a display for WebGL.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { test } from "node:test";
import { eventually, reportOf, scratch, serve } from "./site.mjs";

const puppeteer = createRequire(import.meta.url)("puppeteer-core");
const site = await serve();

/** `browser` has `go`, `run` for an expression, and `type` for a line. */
async function playAShortGame(browser) {
  const holds = (expression, pattern) => eventually(async () => assert.match(String(await browser.run(expression)), pattern), 90);
  const story = `document.querySelector("#story").textContent + document.querySelector("main:not([hidden])")?.innerText`;
  await browser.go(`${site.url}#lighthouse`);
  await holds(story, /Relief Tender/);
  await browser.type("take torch");
  await browser.type("north");
  await holds(story, /Taken[^]*Landing Stage/);
  // The canvas can be read only in the frame that drew it.
  const colours = await browser.run(`(() => {
    page.frame();
    const pixels = new Uint32Array(canvas.width * canvas.height);
    gl.readPixels(0, 0, canvas.width, canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
    return new Set(pixels).size;
  })()`);
  assert(colours > 100, `the picture has ${colours} colours`);

  await browser.run("history.back()");
  await holds("document.title + location.hash", /^Intcade$/);
  const autosave = `Object.entries(localStorage).find(([key]) => key.endsWith("auto-1.sav"))[1]`;
  // WebDriver's JSON does not carry every character.
  const value = Buffer.from(await browser.run(`btoa(${autosave})`), "base64").toString("latin1");
  assert.equal(reportOf(value).readouts.rooms, 2);
  await browser.go("about:blank");
  await browser.go(`${site.url}#lighthouse`);
  await holds(story, /Landing Stage/);
}

test("Firefox plays a short game", async (t) => {
  const firefox = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX, headless: false });
  t.after(() => firefox.close());
  t.diagnostic(await firefox.version());
  const page = await firefox.newPage();
  await playAShortGame({
    go: (url) => page.goto(url),
    run: (expression) => page.evaluate(expression),
    type: (line) => page.keyboard.type(line).then(() => page.keyboard.press("Enter")),
  });
});

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

test("WebKit plays a short game", async (t) => {
  const port = await freePort();
  const env = { ...process.env, HOME: scratch };
  const driver = spawn("WebKitWebDriver", [`--port=${port}`], { env, stdio: "ignore", detached: true });
  t.after(() => process.kill(-driver.pid));
  async function post(path, body) {
    const response = await fetch(`http://127.0.0.1:${port}/session${path}`, { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    assert(response.ok, value?.message);
    return value;
  }
  const { sessionId, capabilities } = await eventually(() => post("", { capabilities: {} }));
  t.diagnostic(`${capabilities.browserName} ${capabilities.browserVersion}`);
  const ENTER = "\uE007";
  const keys = (line) => [...line, ENTER].flatMap((value) => [{ type: "keyDown", value }, { type: "keyUp", value }]);
  await playAShortGame({
    go: (url) => post(`/${sessionId}/url`, { url }),
    run: (expression) => post(`/${sessionId}/execute/sync`, { script: `return ${expression}`, args: [] }),
    type: (line) => post(`/${sessionId}/actions`, { actions: [{ type: "key", id: "keys", actions: keys(line) }] }),
  });
});
