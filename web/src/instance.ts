// Runs one job in a new instance of the module, as an operating system runs a process.

import type { Reply, Request } from "./protocol.js";

const STANDARD_OUTPUT = 1;
const FAILURE = 65;
/** The worker waits while so many pieces of output are unread. Each has about 64 kB at most. */
const BACKLOG = 16;

interface Exports {
  memory: WebAssembly.Memory;
  run_job(length: number): number;
}

/** Thrown through the module's stack, which is then abandoned. */
class Exit extends Error {
  constructor(readonly code: number) {
    super();
  }
}

function awaitReader(unread: Int32Array): void {
  let count = Atomics.add(unread, 0, 1) + 1;
  while (count > BACKLOG) {
    Atomics.wait(unread, 0, count);
    count = Atomics.load(unread, 0);
  }
}

export function runJob(request: Request, reply: (reply: Reply) => void): void {
  const [encoder, decoder, outputDecoder] = [
    new TextEncoder(),
    new TextDecoder(),
    new TextDecoder(),
  ];
  const job = encoder.encode(JSON.stringify({ arguments: request.arguments, task: request.task }));
  const files = new Map<string, Uint8Array>();
  for (const [path, contents] of request.files) {
    files.set(path, typeof contents === "string" ? encoder.encode(contents) : contents);
  }
  const start = performance.now();
  let outputBytes = 0;
  let exports: Exports | undefined;
  // Addresses arrive as signed numbers, and the buffer changes whenever the memory grows.
  const bytes = (address: number, length: number) =>
    new Uint8Array(exports!.memory.buffer, address >>> 0, length >>> 0);
  const file = (path: number, length: number) => files.get(decoder.decode(bytes(path, length)));

  // `crates/platform/src/wasm/mod.rs` and `crates/web/src/entry.rs` declare these.
  const host = {
    milliseconds: () => performance.now() - start,
    exit(code: number) {
      throw new Exit(code);
    },
    write(stream: number, address: number, length: number) {
      const written = bytes(address, length);
      if (stream !== STANDARD_OUTPUT) {
        return reply({ kind: "message", text: decoder.decode(written).trimEnd() });
      }
      outputBytes += written.length;
      if (outputBytes > request.outputLimit) {
        const limit = request.outputLimit.toLocaleString("en");
        reply({ kind: "message", text: `error: the output limit of ${limit} bytes was reached` });
        throw new Exit(FAILURE);
      }
      reply({ kind: "output", text: outputDecoder.decode(written, { stream: true }) });
      if (request.unread) awaitReader(request.unread);
    },
    file_size: (path: number, length: number) => file(path, length)?.length ?? -1,
    read_file(path: number, length: number, address: number) {
      const contents = file(path, length)!;
      bytes(address, contents.length).set(contents);
    },
    read_job: (address: number) => bytes(address, job.length).set(job),
  };

  let code = FAILURE;
  try {
    exports = new WebAssembly.Instance(request.module, { host }).exports as unknown as Exports;
    code = exports.run_job(job.length);
  } catch (error) {
    if (error instanceof Exit) code = error.code;
    else reply({ kind: "message", text: `error: WebAssembly stopped with ${String(error)}` });
  }
  reply({ kind: "exit", code, memoryBytes: exports?.memory.buffer.byteLength ?? Infinity });
}
