import { parentPort } from "node:worker_threads";

import { runJob } from "../instance.js";
import type { Request } from "../protocol.js";

const port = parentPort!;
port.on("message", (request: Request) => runJob(request, (reply) => port.postMessage(reply)));
