// What the user has entered, and how the package is called on it.

import type { Context } from "founded";

export const FILE = "program.lp";

export interface Program {
  text: string;
  flags: string;
  /** Whether all answer sets are wanted. */
  all: boolean;
}

/** The user's flags come later, and so override these. */
const LIMITS = ["--time-limit=60", "--memory-limit=1G"];
/** More would hold up the page, which has to parse it. */
const OUTPUT_BYTES = 30_000_000;

/** The options and the context of a call whose program is empty, as it is in a named file. */
export function request(program: Program, signal: AbortSignal): [string[], Context] {
  const options = [FILE, ...LIMITS, program.all ? "--opt-mode=optN" : "", program.flags];
  return [options, { files: { [FILE]: program.text }, signal, outputLimit: OUTPUT_BYTES }];
}

/** Whether the atoms `dl/2` and `__csp/2` of its answer sets are the values of variables. */
export function hasIntegers(program: Program): boolean {
  return /&(diff|sum|nsum|dom|distinct|disjoint)\s*[{(]/.test(program.text);
}

export function isSame(one: Program, other: Program): boolean {
  return one.text === other.text && one.flags === other.flags && one.all === other.all;
}

/** Work of which only the latest is wanted. */
export class Latest {
  #controller = new AbortController();

  /** Aborts the earlier work, and gives the signal for the new. */
  begin(): AbortSignal {
    this.abort();
    this.#controller = new AbortController();
    return this.#controller.signal;
  }

  abort(): void {
    this.#controller.abort();
  }
}
