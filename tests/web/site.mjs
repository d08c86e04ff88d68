// Serves the site on 127.0.0.1, and runs the desktop program. `.ci/web` sets the variables.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, extname, join } from "node:path";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

const { SITE, DESKTOP } = process.env;
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".json": "application/json", ".png": "image/png" };

export const scratch = mkdtempSync(join(tmpdir(), "intcade-web-"));
after(() => rmSync(scratch, { recursive: true, force: true }));

/** The site is in a folder of the server's, as it often is. `change` may rewrite each file. */
export async function serve(change = (name, bytes) => bytes) {
  const server = createServer(({ url }, response) => {
    const name = url.split("?")[0].replace("/intcade/", "") || "index.html";
    try {
      const bytes = change(name, readFileSync(join(SITE, name)));
      response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" }).end(bytes);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  server.unref();
  return { url: `http://127.0.0.1:${server.address().port}/intcade/`, stop: () => server.close().closeAllConnections() };
}

export function file(name, contents) {
  mkdirSync(dirname(join(scratch, name)), { recursive: true });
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

/** The report of a save, from its value in storage. With no steps allowed, it is of the game as it was saved. */
export const reportOf = (value) =>
  desktop(file("stored.sav", Buffer.from(value.slice(value.indexOf(" ") + 1), "latin1")), "--max-steps", "0");

/** Tries again until nothing is thrown. */
export async function eventually(attempt, seconds = Number(process.env.PATIENCE_SECONDS ?? 40)) {
  for (const end = Date.now() + 1000 * seconds; ; await sleep(200)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}
