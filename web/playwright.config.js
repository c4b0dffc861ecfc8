import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { defineConfig } from "@playwright/test";

const PORT = process.env.PORT ?? "8417";

const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));

export default defineConfig({
  testDir: "tests",
  timeout: 90_000,
  expect: { timeout: 45_000 },
  globalTimeout: 15 * 60_000,
  forbidOnly: true,
  reporter: "line",
  use: {
    baseURL: `http://localhost:${PORT}`,
    // Without either, Playwright looks for the browser that it installs itself.
    launchOptions: { executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) },
  },
  webServer: { command: "node scripts/serve.js", env: { PORT }, url: `http://127.0.0.1:${PORT}` },
});
