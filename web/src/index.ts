// The package's interface. `run`, `stream`, `init`, `restart` and `supportsThreads` take what
// clingo-wasm's take.

import { abortAll, Call, Restart } from "./calls.js";
import type { Analysis, Diagnostic, Explanation } from "./findings.js";
import { type Context, inputs } from "./inputs.js";
import type { Task } from "./protocol.js";
import type { Failure, OnModel, Result, Witness } from "./results.js";
import { WitnessReader } from "./witnesses.js";
import { execute, load } from "./workers.js";

export type * from "./findings.js";
export type * from "./results.js";
export type { Context };

/** clingo's exit codes for a lack of memory and for any other error. */
const FAILURES = [33, 65];

/** Witnesses of one solve call, and the place of that call among those that have any. */
interface Batch {
  list: number;
  witnesses: Witness[];
}

/** Yields batches as they come, and last the result without them. */
async function* solve(
  program: string,
  models: number,
  options: readonly string[],
  context: Context,
  call: Call,
): AsyncGenerator<Batch | Result | Failure> {
  const given = inputs(program, options, context);
  const reader = new WitnessReader();
  given.arguments.unshift(`--models=${models}`);
  try {
    for await (const item of execute("solve", given, call.signal)) {
      if (typeof item === "string") {
        for (const witnesses of reader.read(item)) yield { list: reader.lists - 1, witnesses };
      } else if (FAILURES.includes(item.code)) {
        yield { Result: "ERROR", Error: item.messages.join("\n\n") };
      } else {
        yield { ...reader.finish(), Warnings: item.messages };
      }
    }
  } catch (error) {
    if (!(error instanceof Restart)) throw error;
    yield { Result: "ERROR", Error: error.message };
  }
}

/**
 * Solves a program, and gives the JSON of `founded --outf=2`. A fault in the program or the
 * options gives a {@link Failure}, and does not reject.
 *
 * @param models The most answer sets to find. 0 is all, and -1 is one or, when optimising, all.
 * @param options The command's flags, such as `["--opt-mode=optN", "-c n=8"]`.
 * @param context A function here is taken as `onModel`, which gets each witness as it is found.
 */
export async function run(
  program: string,
  models = 1,
  options: readonly string[] = [],
  context: OnModel | (Context & { onModel?: OnModel }) = {},
): Promise<Result | Failure> {
  const given = typeof context === "function" ? { onModel: context } : context;
  const call = new Call(given.signal);
  const lists: Witness[][] = [];
  try {
    await call.turn();
    for await (const item of solve(program, models, options, given, call)) {
      if ("list" in item) {
        for (const witness of item.witnesses) {
          (lists[item.list] ??= []).push(witness);
          if (!call.signal.aborted) given.onModel?.(witness);
        }
        continue;
      }
      if (item.Result !== "ERROR") {
        const calls = item.Call.filter((one) => one.Witnesses);
        calls.forEach((one, place) => (one.Witnesses = lists[place]));
      }
      return item;
    }
    throw new Error("the job ended without a result");
  } finally {
    call.close();
  }
}

/**
 * Like {@link run}, but yields each witness and keeps none, so the result that it returns has
 * empty lists. Leaving the loop ends the search.
 */
export async function* stream(
  program: string,
  models = 1,
  options: readonly string[] = [],
  context: Context = {},
): AsyncGenerator<Witness, Result | Failure> {
  // It takes no turn, since its reader may be waiting for a call that is in the queue.
  const call = new Call(context.signal);
  try {
    for await (const item of solve(program, models, options, context, call)) {
      if (!("list" in item)) return item;
      for (const witness of item.witnesses) if (!call.signal.aborted) yield witness;
    }
    throw new Error("the job ended without a result");
  } finally {
    call.close();
  }
}

/** The task's whole output. */
async function inspect(
  task: Task,
  program: string,
  options: readonly string[],
  context: Context,
): Promise<string> {
  const given = inputs(program, options, context);
  const call = new Call(context.signal);
  let output = "";
  try {
    await call.turn();
    for await (const item of execute(task, given, call.signal)) {
      if (typeof item === "string") output += item;
      else if (item.code !== 0) throw new Error(item.messages.join("\n\n"));
    }
    return output;
  } finally {
    call.close();
  }
}

export interface Question extends Context {
  /** Say why this atom holds, or why it does not. */
  atom?: string;
  /** The shown atoms of the answer set to look at, in place of the first. */
  model?: readonly string[];
}

/**
 * Says why a program has no answer set, or why an atom is or is not in one, as
 * `founded explain --json` does. Of the options, only constants, limits and files count.
 */
export async function explain(
  program: string,
  options: readonly string[] = [],
  question: Question = {},
): Promise<Explanation> {
  const { atom, model } = question;
  if (atom !== undefined && typeof atom !== "string") {
    throw new TypeError("the atom must be a string");
  }
  if (model !== undefined && atom === undefined) throw new TypeError("a model needs an atom");
  const task = { explain: { atom, model: model?.join(" ") } };
  return JSON.parse(await inspect(task, program, options, question)) as Explanation;
}

/** Classifies a program by its loops, as `founded analyze --json` does. */
export async function analyze(
  program: string,
  options: readonly string[] = [],
  context: Context = {},
): Promise<Analysis> {
  return JSON.parse(await inspect("analyze", program, options, context)) as Analysis;
}

/** The picture of a program's loops: the HTML page that `founded analyze --html` writes. */
export function picture(
  program: string,
  options: readonly string[] = [],
  context: Context = {},
): Promise<string> {
  return inspect("picture", program, options, context);
}

/** The errors and warnings that show before or early in grounding, for an editor. */
export async function diagnose(
  program: string,
  options: readonly string[] = [],
  context: Context = {},
): Promise<Diagnostic[]> {
  return JSON.parse(await inspect("diagnose", program, options, context)) as Diagnostic[];
}

/** Loads the module ahead of the first call, from this URL or, in Node, this path if given. */
export async function init(location?: string | URL): Promise<void> {
  await load(location);
}

/** Ends all calls, and then does what {@link init} does. A `run` gives a {@link Failure}. */
export function restart(location?: string | URL): Promise<void> {
  abortAll();
  return init(location);
}

/** One call has one thread. Several calls run side by side. */
export function supportsThreads(): boolean {
  return false;
}

export default { run, stream, explain, analyze, picture, diagnose, init, restart, supportsThreads };
