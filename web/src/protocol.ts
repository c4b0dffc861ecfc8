// What passes between the caller's thread and a worker.

/** `crates/web/src/lib.rs` has the same type. */
export type Task =
  "solve" | "analyze" | "picture" | "diagnose" | { explain: { atom?: string; model?: string } };

export interface Inputs {
  arguments: string[];
  /** By path. `-` is standard input. */
  files: Map<string, string | Uint8Array>;
  /** In bytes. */
  outputLimit: number;
}

export interface Request extends Inputs {
  module: WebAssembly.Module;
  task: Task;
  /** Where memory can be shared, counts the pieces of output that the caller has yet to take. */
  unread?: Int32Array;
}

export type Reply =
  | { kind: "output"; text: string }
  | { kind: "message"; text: string }
  | { kind: "exit"; code: number; memoryBytes: number };

/** A worker, whether a browser's or Node's. */
export interface Thread {
  send(request: Request): void;
  /** Replaces the earlier listeners. */
  listen(onReply: (reply: Reply) => void, onError: (error: Error) => void): void;
  /** Whether it keeps Node's process alive. */
  hold(isHeld: boolean): void;
  terminate(): void;
}
