// Workers and the module in a browser. Paths are relative to the bundle in dist/.

import type { Reply, Thread } from "../protocol.js";

export const cores = () => navigator.hardwareConcurrency;

export async function compile(location?: string | URL): Promise<WebAssembly.Module> {
  const response = await fetch(location ?? new URL("./founded.wasm", import.meta.url));
  if (!response.ok) throw new Error(`cannot load ${response.url}: status ${response.status}`);
  // Compiling while it downloads needs a type that not every server sends.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

let importer: string | undefined;

function startWorker(): Worker {
  const here = import.meta.url;
  if (!here.startsWith("http") || new URL(here).origin === location.origin) {
    // Bundlers recognise a worker by exactly this form.
    return new Worker(new URL("./browser-worker.js", import.meta.url), { type: "module" });
  }
  // A worker must come from the page's origin, but may import from another, such as a CDN.
  const script = `import ${JSON.stringify(new URL("./browser-worker.js", here).href)};`;
  importer ??= URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  return new Worker(importer, { type: "module" });
}

export function spawn(): Thread {
  const worker = startWorker();
  return {
    send: (request) => worker.postMessage(request),
    listen(onReply, onError) {
      worker.onmessage = (event: MessageEvent<Reply>) => onReply(event.data);
      worker.onerror = (event) => onError(new Error(event.message || "cannot load the worker"));
    },
    hold() {},
    terminate: () => worker.terminate(),
  };
}
