// Bundles the package into dist/ and the playground into site/.

import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const common = { bundle: true, format: "esm", target: "es2022", logLevel: "warning" };

for (const platform of ["browser", "node"]) {
  await build({
    ...common,
    platform,
    entryPoints: {
      [platform]: "src/index.ts",
      [`${platform}-worker`]: `src/${platform}/worker.ts`,
    },
    alias: { "#host": `./src/${platform}/host.ts` },
    outdir: "dist",
  });
}
copyFileSync("../LICENSE", "LICENSE");

const examples = ["../examples", "playground/examples"].flatMap((folder) =>
  readdirSync(folder)
    .filter((file) => file.endsWith(".lp"))
    .map((file) => [basename(file, ".lp"), readFileSync(join(folder, file), "utf8")]),
);
rmSync("site", { recursive: true, force: true });
const { metafile } = await build({
  ...common,
  entryPoints: ["playground/main.ts", "playground/style.css"],
  alias: { founded: "./dist/browser.js" },
  define: { EXAMPLES: JSON.stringify(Object.fromEntries(examples.sort())) },
  minify: true,
  metafile: true,
  outdir: "site",
});
for (const file of ["playground/index.html", "dist/browser-worker.js", "dist/founded.wasm"]) {
  copyFileSync(file, join("site", basename(file)));
}

// The licences of the editor's packages ask for their notices to go with every copy.
const inputs = Object.keys(metafile.inputs);
const packages = new Set(
  inputs.flatMap((path) => path.match(/^node_modules\/(@.+?\/)?[^/]+/g) ?? []),
);
const notices = [".", ...packages].map((folder) => {
  const { name } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return `${name}\n\n${readFileSync(join(folder, "LICENSE"), "utf8")}`;
});
writeFileSync("site/licences.txt", notices.join("\n\n"));
