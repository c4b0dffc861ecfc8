import { runJob } from "../instance.js";
import type { Request } from "../protocol.js";

onmessage = (event: MessageEvent<Request>) => runJob(event.data, (reply) => postMessage(reply));
