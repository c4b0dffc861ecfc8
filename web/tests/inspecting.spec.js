// The package's explanations, analyses and diagnostics, in Node.

import { expect, test } from "@playwright/test";

import { analyze, diagnose, explain, picture } from "../dist/node.js";
import { ENDLESS_GROUNDING, ENDLESS_SEARCH, example } from "./programs.js";

test("explains a conflict", async () => {
  const { satisfiable, conflict } = await explain("a.\n{ b }.\n:- a, n = 2.", ["-c n=2"]);
  expect(satisfiable).toBe(false);
  expect(conflict.rules.map(({ line }) => line).sort()).toEqual([1, 3]);
});

test("explains an atom in a given answer set", async () => {
  const program = "{ a; b }. c :- a. c :- b.";
  const why = await explain(program, [], { atom: "c", model: ["b", "c"] });
  expect(why.derivation.map(({ atom, kind }) => [atom, kind])).toEqual([
    ["c", "rule"],
    ["b", "choice"],
  ]);
  const whyNot = await explain(program, [], { atom: "c", model: [] });
  expect(whyNot.failures.map(({ literal }) => literal)).toEqual(["a", "b"]);
});

test("analyses and draws the loops", async () => {
  expect(await analyze(example("hubs"))).toMatchObject({ tight: false, hcf: false, hef: true });
  expect(await picture("{ a }. a :- b. b :- a.")).toMatch(/1 component with a cycle.*<svg/s);
});

test("a budget ends an endless grounding, although no thread watches it", async () => {
  const analysis = await analyze(ENDLESS_GROUNDING);
  expect(analysis).toMatchObject({ class: "unknown", growing_rules: [{ line: 2 }] });
});

test("rejects with the command's message", async () => {
  await expect(explain("p(X).")).rejects.toThrow("stdin:1:3: error: variable `X` is unsafe");
  await expect(explain(ENDLESS_SEARCH, ["--time-limit=0.2"])).rejects.toThrow("time limit");
  const signal = AbortSignal.timeout(200);
  await expect(explain(ENDLESS_SEARCH, [], { signal })).rejects.toThrow("timeout");
});

test("diagnoses without waiting for the grounding", async () => {
  expect(await diagnose(example("hanoi"))).toEqual([]);
  expect(await diagnose(`${ENDLESS_GROUNDING}\nnode(1). a("😀") :- ndoe(1).`)).toEqual([
    {
      severity: "warning",
      message: "no rule derives `ndoe/1`",
      hint: "did you mean `node/1`?",
      place: { file: "stdin", line: 3, column: 20, length: 7 },
    },
  ]);
  const errors = await diagnose("a(.\nb :- .,");
  expect(errors.map(({ severity, place }) => [severity, place.line])).toEqual([
    ["error", 1],
    ["error", 2],
  ]);
});
