// The package as `npm pack` makes it, installed outside the checkout.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";

import { expect, test } from "@playwright/test";

import { analyze, diagnose, explain, run } from "../dist/node.js";
import { ENDLESS_ENUMERATION, example } from "./programs.js";

const web = fileURLToPath(new URL("..", import.meta.url));
let folder;

function execute(command, ...args) {
  try {
    const options = { cwd: folder, encoding: "utf8", timeout: 80_000 };
    return stripVTControlCharacters(execFileSync(command, args, options)).trim();
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

test.beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "founded-"));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  execute("npm", "install", "--offline", `./${execute("npm", "pack", "--silent", web)}`);
});

test.afterAll(() => rmSync(folder, { recursive: true }));

test("has the version of the crates", async () => {
  const { version } = JSON.parse(readFileSync(join(web, "package.json"), "utf8"));
  expect((await run("")).Solver).toBe(`founded version ${version}`);
});

test("can be required, and lets Node end even with a stream left open", () => {
  const script = `const { stream } = require("founded");
    stream("${ENDLESS_ENUMERATION} b.", 0).next().then(({ value }) => console.log(value.Value[0]));`;
  expect(execute("node", "--input-type=commonjs", "--eval", script)).toBe("b");
});

for (const page of ["README.md", "../docs/browser.md"]) {
  test(`the examples in ${page} print what their comments say`, () => {
    const blocks = [...readFileSync(join(web, page), "utf8").matchAll(/^```js\n(.*?)^```/gms)];
    const script = blocks.map((block) => block[1]).join("");
    const promised = [...script.matchAll(/console\.log\(.*; \/\/ (.*)/g)].map((line) => line[1]);
    expect(promised.length).toBeGreaterThan(0);
    expect(execute("node", "--input-type=module", "--eval", script).split("\n")).toEqual(promised);
  });
}

test("its types describe what it returns", async () => {
  const loop = "{ c }. a :- b. b :- a. b :- c. d ; e. :- e. #external x.";
  const samples = {
    "Result | Failure": [
      run(example("tour"), 0, ["--stats"]),
      run(example("hanoi")),
      run("{ a }.", 0, ["-e brave"]),
      run("{ a }.", 0, ["-e cautious"]),
      run("("),
    ],
    Explanation: [
      ...[example("timetable"), "a.", "p :- not p.", "a :- b. b :- a. :- not a."].map((program) =>
        explain(program),
      ),
      explain("node(1..3). edge(1,2). r(1). r(Y) :- r(X), edge(X,Y). :- node(X), not r(X)."),
      explain("&dom { 1..2 } = x. a :- &sum { x } >= 1.", [], { atom: "a" }),
      explain("item(1). open. ready(X) :- item(X), not open. :- not ready(1)."),
      ...["a", "c", "d", "e", "x", "z"].map((atom) => explain(loop, [], { atom, model: ["d"] })),
    ],
    Analysis: [analyze(example("saturation")), analyze("#formula (a -> b) -> a.")],
    "Diagnostic[]": [diagnose("a :- b."), diagnose("p(X).")],
  };
  let source = 'import type { Analysis, Diagnostic, Explanation, Failure, Result } from "founded";';
  for (const [type, promises] of Object.entries(samples)) {
    source += `\n(${JSON.stringify(await Promise.all(promises), null, 1)}) satisfies (${type})[];`;
  }
  source += '\nimport { run } from "founded";\n// @ts-expect-error\nawait run("a.", "all");';
  writeFileSync(join(folder, "user.ts"), source);
  const tsc = join(web, "node_modules/typescript/bin/tsc");
  expect(execute("node", tsc, "--noEmit", "--strict", "--module", "nodenext", "user.ts")).toBe("");
});

test("runs in a page that imports it from another origin", async ({ page }) => {
  const server = createServer(({ url }, response) => {
    if (!url.startsWith("/dist/")) return response.setHeader("Content-Type", "text/html").end();
    // Like many servers, it does not know the type of WebAssembly.
    response.setHeader("Content-Type", url.endsWith(".js") ? "text/javascript" : "text/plain");
    response.setHeader("Access-Control-Allow-Origin", "*");
    response.end(readFileSync(join(folder, "node_modules/founded/dist", basename(url))));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    const { port } = server.address();
    await page.goto(`http://localhost:${port}/`);
    const deep = `p(${"f(".repeat(495)}X${")".repeat(496)} :- X = 1. { a; b }.`;
    const result = await page.evaluate(
      async ([url, program]) => (await import(url)).run(program, 0),
      [`http://127.0.0.1:${port}/dist/browser.js`, deep],
    );
    expect(result).toMatchObject({ Models: { Number: 4 } });
  } finally {
    server.close();
  }
});
