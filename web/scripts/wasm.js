// Compiles the crate `web` to dist/founded.wasm. `--quick` takes the dev profile.

import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const TARGET = "wasm32-unknown-unknown";
const CONDA_RUST = "1.96.0";
/** As `STACK_SIZE` in the crate `ground`. */
const STACK_BYTES = 8 << 20;

const root = fileURLToPath(new URL("../..", import.meta.url));
// A folder of its own, since two compilers in one would rebuild each other's work.
const folder = join(root, "target", "web");
const toolchain = join(folder, "toolchain");

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

function execute(command, args) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: "inherit" });
  if (status !== 0) fail(`${command} failed${error ? `: ${error.message}` : ""}`);
}

function hasTarget() {
  const { stdout } = spawnSync("rustc", ["--print=target-libdir", `--target=${TARGET}`]);
  return existsSync(String(stdout).trim());
}

function useCondaRust() {
  process.env.PATH = join(toolchain, "bin") + delimiter + process.env.PATH;
  if (hasTarget()) return;
  if (spawnSync("micromamba", ["--version"]).error) {
    fail(`Rust lacks WebAssembly. Run \`rustup target add ${TARGET}\`, or install micromamba.`);
  }
  console.error(`Rust lacks ${TARGET}, so conda-forge's goes into ${toolchain}`);
  execute("micromamba", [
    ...["create", "--yes", "--quiet", "--prefix", toolchain],
    ...["--override-channels", "--channel", "conda-forge"],
    ...[`rust=${CONDA_RUST}`, `rust-std-${TARGET}=${CONDA_RUST}`],
  ]);
}

const isQuick = process.argv.includes("--quick");
if (!hasTarget()) useCondaRust();
execute("cargo", [
  ...["rustc", "--locked", "--package=founded-web", "--crate-type=cdylib"],
  ...[`--profile=${isQuick ? "dev" : "web"}`, `--target=${TARGET}`, `--target-dir=${folder}`],
  ...["--", `-Clink-arg=-zstack-size=${STACK_BYTES}`, "-Cstrip=symbols"],
]);
const dist = join(root, "web", "dist");
mkdirSync(dist, { recursive: true });
const built = join(folder, TARGET, isQuick ? "debug" : "web", "founded_web.wasm");
copyFileSync(built, join(dist, "founded.wasm"));
