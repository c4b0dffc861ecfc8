// A call's program, options and files, as the command's arguments and the files that it can open.

import type { Inputs } from "./protocol.js";

export interface Context {
  /** Files that `#include` and the options can name, by path. Bytes are decoded as a file's are. */
  files?: Record<string, string | Uint8Array>;
  /** Ends the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** More bytes of output than this are an error. One atom can be longer than any string. */
  outputLimit?: number;
}

const STRING = /"(?:\\.|[^"\\])*"/.source;
/** Elsewhere, a single quote is the prime in a name such as `a'`. */
const QUOTED = /(?<=^|[\s=])'([^']*)'/.source;
const WORD = new RegExp(`(?:${STRING}|${QUOTED}|\\S)+`, "g");
const QUOTES = new RegExp(`(${STRING})|${QUOTED}`, "g");

/** Splits at spaces outside quotes. Single quotes are dropped, and double ones belong to a term. */
function words(option: string): string[] {
  return (option.match(WORD) ?? []).map((word) => word.replace(QUOTES, "$1$2"));
}

/** As `normal` in `crates/platform/src/wasm/files.rs`. */
function normal(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return (path.startsWith("/") ? "/" : "") + parts.join("/");
}

export function inputs(program: string, options: readonly string[], context: Context): Inputs {
  if (typeof program !== "string") throw new TypeError("the program must be a string");
  if (!Array.isArray(options) || options.some((option) => typeof option !== "string")) {
    throw new TypeError("the options must be an array of strings");
  }
  const files: Inputs["files"] = new Map();
  for (const [path, contents] of Object.entries(context.files ?? {})) {
    if (typeof contents !== "string" && !(contents instanceof Uint8Array)) {
      throw new TypeError(`the file ${path} must be a string or a Uint8Array`);
    }
    files.set(normal(path), contents);
  }
  // A ground file must be the only input, so an empty program is not named beside it.
  const standardInput = program === "" ? [] : ["-"];
  return {
    arguments: [...standardInput, ...options.flatMap(words)],
    files: files.set("-", program),
    outputLimit: context.outputLimit ?? Infinity,
  };
}
