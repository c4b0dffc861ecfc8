// Gives each job a worker, and hands its replies to the caller as fast as the caller takes them.

import { compile, spawn } from "#host";

import type { Inputs, Reply, Task, Thread } from "./protocol.js";

/** A worker whose job took more is ended, which frees the memory at once. */
const KEPT_BYTES = 128 << 20;
const KEPT_WORKERS = 4;

export interface Ending {
  code: number;
  /** What the command would have printed on standard error. */
  messages: string[];
}

let location: string | URL | undefined;
let compiled: Promise<WebAssembly.Module> | undefined;
const idle: Thread[] = [];

/** A new location counts from now on. After a failure, the next call tries again. */
export function load(newLocation?: string | URL): Promise<WebAssembly.Module> {
  if (newLocation !== undefined) [location, compiled] = [newLocation, undefined];
  return (compiled ??= compile(location).catch((error: unknown) => {
    compiled = undefined;
    throw error;
  }));
}

/** Yields the job's output in pieces, and then its ending. Leaving early ends the job. */
export async function* execute(
  task: Task,
  inputs: Inputs,
  signal: AbortSignal,
): AsyncGenerator<string | Ending> {
  signal.throwIfAborted();
  const module = await load();
  signal.throwIfAborted();
  const canShare = typeof SharedArrayBuffer === "function";
  const unread = canShare ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
  const thread = idle.pop() ?? spawn();
  const inbox: (Reply | Error)[] = [];
  const messages: string[] = [];
  let wake = () => {};
  let isReusable = false;
  const receive = (item: Reply | Error) => {
    inbox.push(item);
    wake();
  };
  // The caller may not be reading just now, and the worker must stop all the same.
  const abort = () => {
    thread.terminate();
    wake();
  };
  thread.listen(receive, receive);
  signal.addEventListener("abort", abort);
  try {
    thread.send({ ...inputs, module, task, unread });
    for (;;) {
      signal.throwIfAborted();
      const reply = inbox.shift();
      if (reply === undefined) {
        thread.hold(true);
        await new Promise<void>((resolve) => (wake = resolve));
        thread.hold(false);
      } else if (reply instanceof Error) {
        throw reply;
      } else if (reply.kind === "message") {
        messages.push(reply.text);
      } else if (reply.kind === "output") {
        if (unread) {
          Atomics.sub(unread, 0, 1);
          Atomics.notify(unread, 0);
        }
        yield reply.text;
      } else {
        isReusable = reply.memoryBytes <= KEPT_BYTES;
        yield { code: reply.code, messages };
        return;
      }
    }
  } finally {
    signal.removeEventListener("abort", abort);
    if (isReusable && !signal.aborted && idle.length < KEPT_WORKERS) idle.push(thread);
    else thread.terminate();
  }
}
