// Serves site/ on localhost, at the port in PORT or else at 8000.

import { fileURLToPath } from "node:url";

import { context } from "esbuild";

const server = await context({});
const { port } = await server.serve({
  servedir: fileURLToPath(new URL("../site", import.meta.url)),
  host: "127.0.0.1",
  port: Number(process.env.PORT ?? 8000),
});
console.log(`The playground is at http://localhost:${port}/`);
