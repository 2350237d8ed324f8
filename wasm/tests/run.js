// run.js INTONE ROOT VOICE: runs checks.js on the installed package, in Node and then in headless Chromium.

import * as module from "intone";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { basename, extname, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { check } from "./checks.js";

const [command, root, htsVoice] = process.argv.slice(2);
const labelFile = `${root}/demo/question.lab`;
const run = (...values) => execFileSync(command, values, { encoding: "utf8" }).trim().split(/\s+/);
const generate = (flags, ...more) => run("generate", ...flags.split(" "), ...more, labelFile).map(Number);

const testVoices = readdirSync(`${root}/tests/voices`).filter((name) => name.endsWith("-1.1.intone"));
const voices = [htsVoice, `${root}/voices/english.intone`, ...testVoices.map((name) => `${root}/tests/voices/${name}`)];
const native = {
  version: run("--version")[1],
  functions: readFileSync(`${root}/include/intone.h`, "utf8").match(/(?<=^\w.*[ *])intone_\w+(?=\()/gm),
  labels: readFileSync(labelFile, "utf8").trimEnd().split("\n"),
  contours: [
    { hz: generate("--format hz") },
    {
      settings: { timing: "model", speed: 1.3, semitones: -2, liveliness: 1, expression: 2, form: "unbroken-hz" },
      hz: generate("--timing model --speed 1.3 --semitones -2 --liveliness 1 --expression 2 --format unbroken"),
    },
    {
      file: basename(htsVoice),
      settings: { gv: true, gvWeight: 2, voicingThreshold: 0.9, framePeriod: 0.01, speaker: { mean: 110, deviation: 9 } },
      hz: generate("--gv-weight 2 --voicing-threshold 0.9 --frame-period 10 --speaker 110,9 --voice", htsVoice),
    },
    ...voices.map((path) => ({ file: basename(path), hz: generate("--voice", path) })),
  ],
  targets: generate("--format targets"),
  edited: generate("--range 1.3 --emphasis 2@7-13 --pin 0.85:240"),
};

const paths = [...voices, "checks.js", "node_modules/intone/intone.js", "node_modules/intone/intone.wasm"];
const files = new Map(paths.map((path) => [basename(path), readFileSync(path)]));
console.log(`wasm: Node is within ${await check(module, async (name) => files.get(name), native)} Hz`);

files.set("native.json", JSON.stringify(native));
files.set(
  "index.html",
  `<script type="module">
    const fetchBytes = async (name) => new Uint8Array(await (await fetch(name)).arrayBuffer());
    const run = async () =>
      (await import("./checks.js")).check(await import("./intone.js"), fetchBytes, await (await fetch("native.json")).json());
    const outcome = await run().then((worst) => ({ worst }), (error) => ({ error: error.stack ?? String(error) }));
    await fetch("outcome", { method: "POST", body: JSON.stringify(outcome) });
  </script>`,
);
const types = { ".html": "text/html", ".js": "text/javascript" };
const server = createServer(async (request, response) => {
  if (request.method === "POST") server.emit("outcome", JSON.parse(await text(request)));
  const file = files.get(basename(request.url));
  response.writeHead(file ? 200 : 404, { "content-type": types[extname(request.url)] ?? "application/octet-stream" });
  response.end(file);
});
await once(server.listen(0, "127.0.0.1"), "listening");

const browser = spawn(
  process.env.CHROMIUM ?? "chromium",
  [
    ...["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"],
    ...["--disable-component-update", "--disable-sync", `--user-data-dir=${resolve("browser")}`],
    // Chromium does not start as root with its sandbox.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    `http://127.0.0.1:${server.address().port}/index.html`,
  ],
  { stdio: ["ignore", "ignore", "pipe"], timeout: 600_000 },
);
const ended = text(browser.stderr).then((log) => [{ error: `Chromium ended with no result:\n${log}` }]);
const [outcome] = await Promise.race([once(server, "outcome"), ended]);
browser.kill();
await ended;
server.closeAllConnections();
server.close();
if (outcome.error) throw new Error(outcome.error);
console.log(`wasm: Chromium is within ${outcome.worst} Hz`);
