// Workers and the module in Node. Paths are relative to the bundle in dist/.

import { readFile } from "node:fs/promises";
import { Worker } from "node:worker_threads";

import type { Thread } from "../protocol.js";

export { availableParallelism as cores } from "node:os";

export async function compile(location?: string | URL): Promise<WebAssembly.Module> {
  const path = location ?? new URL("./founded.wasm", import.meta.url);
  return WebAssembly.compile(await readFile(path));
}

export function spawn(): Thread {
  // Some of the caller's flags, such as `--input-type`, would keep the worker from starting.
  const worker = new Worker(new URL("./node-worker.js", import.meta.url), { execArgv: [] });
  return {
    send: (request) => worker.postMessage(request),
    listen(onReply, onError) {
      worker.removeAllListeners("message").on("message", onReply);
      worker.removeAllListeners("error").on("error", onError);
    },
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}
