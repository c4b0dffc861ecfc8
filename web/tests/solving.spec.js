// The package's `run` and `stream`, in Node.

import { expect, test } from "@playwright/test";

import { restart, run, stream } from "../dist/node.js";
import { WitnessReader } from "../src/witnesses.ts";
import * as programs from "./programs.js";

const { example, ENDLESS_ENUMERATION, ENDLESS_GROUNDING, ENDLESS_SEARCH } = programs;

const answerSets = (result) =>
  result.Call.at(-1)
    .Witnesses.map(({ Value }) => Value.toSorted().join(" "))
    .sort();

test("gives clingo's JSON", async () => {
  const seconds = expect.any(Number);
  expect(await run("a. b :- a. #show b/0.")).toEqual({
    Solver: expect.stringMatching(/^founded version /),
    Input: ["stdin"],
    Call: [{ Start: 0, Witnesses: [{ Time: seconds, Value: ["b"] }], Stop: seconds }],
    Result: "SATISFIABLE",
    Models: { Number: 1, More: "no" },
    Calls: 1,
    Time: { Total: seconds, Solve: seconds, Model: seconds, Unsat: seconds, CPU: seconds },
    Warnings: [],
  });
});

test("solves the examples", async () => {
  expect((await run(example("queens"), 0)).Call[0].Witnesses).toHaveLength(92);
  expect((await run(example("colouring"), 0, ["-q"])).Models.Number).toBe(120);
  expect((await run(example("timetable"))).Result).toBe("UNSATISFIABLE");
  expect((await run(example("saturation"), 0)).Models.Costs).toEqual([3]);
  const tours = await run(example("tour"), 0, ["--opt-mode=optN"]);
  expect(tours.Models).toMatchObject({ Optimum: "yes", Optimal: 2, Costs: [21] });
  const plans = await run(example("hanoi"), 0, ["-c imin=9"]);
  expect(plans.Call.map((call) => call.Witnesses?.length > 0).indexOf(true)).toBe(7);
  expect(plans.Call.slice(7).map((call) => call.Witnesses[0].Value.length)).toEqual([7, 8]);
});

test("integers keep their 64 bits", async () => {
  expect(answerSets(await run("p(2**62 + 1)."))).toEqual(["p(4611686018427387905)"]);
});

test("splits options at spaces outside quotes", async () => {
  const options = ["-c", `s="a 'b'"`, "-c t=u' -c v=w' --assume='x, not y'"];
  const result = await run("p(s, t, v). { x; y }.", 0, options);
  expect(answerSets(result)).toEqual([`p("a 'b'",u',w') x`]);
});

test("reads the files that it is given, and no others", async () => {
  const files = {
    "./main/a.lp": '#include "b.lp". #include "../main/b.lp". a.',
    "main/b.lp": new Uint8Array([...Buffer.from('b("'), 0xe9, ...Buffer.from('").')]),
  };
  const result = await run("c.", 1, ["main/a.lp"], { files });
  expect(answerSets(result)).toEqual(['a b("é") c']);
  expect(result.Warnings.join()).toContain("has been read already");
  expect((await run('#include "package.json".')).Error).toContain("there is no such file");
  const aspif = "asp 1 0 0\n1 0 1 1 0 0\n4 1 a 1 1\n0\n";
  expect(answerSets(await run(aspif))).toEqual(["a"]);
  expect(answerSets(await run("", 1, ["g"], { files: { g: aspif } }))).toEqual(["a"]);
});

test("names what is wrong", async () => {
  for (const [program, options, message] of [
    ["a.\np(X).", [], "stdin:2:3: error: variable `X` is unsafe"],
    ["a.", ["--no-such-flag"], "unknown option `--no-such-flag`"],
    ["a.", ["-t 2"], "more than one thread cannot be combined with WebAssembly"],
    ["a.", ["--engine=sat"], "this build has no CaDiCaL"],
    ["a.", ["--text"], "flags that only ground"],
    ["a.", ["--proof=a"], "`--proof`"],
    ["#script (python)\n#end.", [], "scripts are not supported here"],
    [`p(${"f(".repeat(600)}X${")".repeat(601)} :- X = 1.`, [], "500"],
  ]) {
    const Error = expect.stringContaining(message);
    expect(await run(program, 1, options)).toEqual({ Result: "ERROR", Error });
  }
  await expect(run(undefined)).rejects.toThrow("the program must be a string");
  await expect(run("a.", 1, "-q")).rejects.toThrow("the options must be an array");
  expect((await run("a :- b.")).Warnings).toEqual([expect.stringContaining("no rule derives")]);
});

test("obeys the limits", async () => {
  for (const program of [ENDLESS_GROUNDING, ENDLESS_SEARCH]) {
    const result = await run(program, 1, ["--time-limit=0.3"]);
    expect(result).toMatchObject({ Result: "UNKNOWN", "TIME LIMIT": 1 });
  }
  const { Error } = await run(ENDLESS_GROUNDING, 1, ["--memory-limit=30M"]);
  expect(Error).toMatch(/stopped while grounding stdin:2.*the memory limit was reached/s);
  const flood = await run(ENDLESS_ENUMERATION, 0, [], { outputLimit: 200_000 });
  expect(flood.Error).toBe("error: the output limit of 200,000 bytes was reached");
  expect((await run("a.", 1, ["--memory-limit=30M"])).Result).toBe("SATISFIABLE");
});

test("passes on a model while the search goes on, and can then be aborted", async () => {
  const controller = new AbortController();
  const onModel = (witness) => controller.abort(witness);
  const context = { onModel, signal: controller.signal };
  const running = run(programs.ENDLESS_OPTIMISATION, 0, [], context);
  await expect(running).rejects.toMatchObject({ Value: ["easy"], Costs: [7] });
  await expect(run("a.", 1, [], context)).rejects.toBe(controller.signal.reason);
});

test("streams the witnesses that a run gives", async () => {
  const program = '{ a(1..12) }. s("é\\n      ]\\"}").';
  const [called, streamed] = [[], []];
  const result = await run(program, 0, [], (witness) => called.push(witness));
  for await (const { Value } of stream(program, 0)) streamed.push(Value.join(" "));
  expect(new Set(streamed).size).toBe(4096);
  expect(called.map(({ Value }) => Value.join(" "))).toEqual(streamed);
  expect(result.Call[0].Witnesses.every((witness, at) => witness === called[at])).toBe(true);
});

test("leaving a stream ends it, and a throwing callback ends a run", async () => {
  for await (const witness of stream(ENDLESS_ENUMERATION, 0)) {
    expect((await run(`${witness.Value.map((atom) => `${atom}.`).join("")} b.`)).Calls).toBe(1);
    break;
  }
  const fail = () => JSON.parse("{");
  await expect(run(ENDLESS_ENUMERATION, 0, [], fail)).rejects.toThrow(SyntaxError);
});

test("many calls at once get their own answers, whichever are aborted", async () => {
  const controller = new AbortController();
  const endless = () => run(ENDLESS_SEARCH, 1, [], { signal: controller.signal }).catch(() => "x");
  const calls = Array.from({ length: 40 }, (_, n) => (n % 4 ? run(`p(${n}).`) : endless()));
  await calls[1];
  controller.abort();
  const answers = (await Promise.all(calls)).map((one) => (one === "x" ? one : answerSets(one)[0]));
  expect(answers).toEqual(calls.map((_, n) => (n % 4 ? `p(${n})` : "x")));
});

test("restart ends a run with an error", async () => {
  const running = run(ENDLESS_SEARCH);
  await run("a.");
  await restart();
  expect(await running).toEqual({ Result: "ERROR", Error: expect.stringContaining("restart") });
  expect((await run("a.")).Result).toBe("SATISFIABLE");
});

test("witnesses are read wherever the output is cut", async () => {
  const program =
    '#include <incmode>. #const imin=4. { a("}") }. #program check(t). :- t = 1, query(t).';
  const { Warnings, ...result } = await run(program, 0, ["-W none"]);
  expect([Warnings, result.Call.map((call) => call.Witnesses?.length)]).toEqual([
    [],
    [2, undefined, 2, 2],
  ]);
  const text = JSON.stringify(result, null, 2);
  for (let size = 1; size < text.length; size += 1 + (size >> 4)) {
    const [reader, lists] = [new WitnessReader(), []];
    for (let at = 0; at < text.length; at += size) {
      for (const batch of reader.read(text.slice(at, at + size))) {
        (lists[reader.lists - 1] ??= []).push(...batch);
      }
    }
    const read = reader.finish();
    for (const call of read.Call) call.Witnesses?.push(...lists.shift());
    expect(read).toEqual(result);
  }
});
