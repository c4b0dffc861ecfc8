// The playground's editor, links and layout.

import { deflateRawSync } from "node:zlib";

import { expect } from "@playwright/test";

import { test } from "./playground.js";
import { ENDLESS_SEARCH } from "./programs.js";

test("highlights the language", async ({ page, playground }) => {
  await playground.write(
    '%* a %* b *% c *% p(X, "%", 3) :- not q. % d\n&diff { x - y } <= 1 :- not &sum { x } = 2.\n#formula a &b.',
  );
  const tokens = (kind) => page.locator(`.token-${kind}`);
  await expect(tokens("comment")).toHaveText(["%* a %* b *% c *%", "% d"]);
  await expect(tokens("variable")).toHaveText(["X"]);
  await expect(tokens("string")).toHaveText(['"%"']);
  await expect(tokens("number")).toHaveText(["3", "1", "2"]);
  await expect(tokens("keyword")).toHaveText([":-", "not", ":-", "not"]);
  await expect(tokens("theory")).toHaveText(["&diff", "&sum"]);
  await expect(tokens("directive")).toHaveText(["#formula"]);
});

test("underlines errors and warnings as they are typed", async ({ page, playground }) => {
  const [errors, warnings] = ["error", "warning"].map((one) =>
    page.locator(`.cm-lintRange-${one}`),
  );
  await playground.write('node(1).\np("😀", Lost) :- ');
  await page.keyboard.type("node(1).");
  await expect(errors).toHaveText(["Lost"]);
  await errors.hover();
  await expect(page.locator(".cm-tooltip-lint")).toContainText("variable `Lost` is unsafe");
  await playground.write("node(1). p :- ndoe.");
  await expect(warnings).toHaveText(["ndoe"]);
  await expect(errors).toHaveCount(0);
});

test("keeps the text over a reload, and behind an example", async ({ page, playground }) => {
  await playground.write("mine.");
  await expect(page.getByText("Edited since")).toBeVisible();
  await page.reload();
  await playground.expectText("mine.");
  await expect(playground.status).toContainText("as you left it");
  await page.getByLabel("Examples").selectOption("queens");
  await expect(playground.editor).toContainText("Place n queens");
  await playground.editor.press("ControlOrMeta+z");
  await playground.expectText("mine.");
});

test("a link carries the program, and does not run it", async ({ page, context, playground }) => {
  const text = 'p(n, "é😀 & #+").\n{ q }.';
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await playground.write(text);
  await playground.flags.fill("-c n=5");
  await page.getByLabel("All answer sets").check();
  await playground.button("Copy link").click();
  await expect(page.getByText("The link is copied")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link).toMatch(/^http:\/\/localhost:\d+\/#program=/);
  await playground.write("draft.");

  await page.addInitScript(() => {
    const send = Worker.prototype.postMessage;
    window.tasks = new Set();
    Worker.prototype.postMessage = function (request) {
      window.tasks.add(request.task);
      send.call(this, request);
    };
  });
  await page.goto("about:blank");
  await page.goto(link);
  await playground.expectText(text);
  await expect(playground.status).toContainText("came with the link");
  await expect.poll(() => page.evaluate(() => [...window.tasks])).toEqual(["diagnose"]);
  await playground.button("Run").click();
  await expect(playground.status).toContainText("2 answer sets");
  await expect(playground.button('p(5,"é😀 & #+")')).toHaveCount(2);
  await page.goto("/");
  await playground.expectText("draft.");
});

test("a link that is cut short or too long says so", async ({ page, playground }) => {
  const packed = (text) => deflateRawSync(text).toString("base64url");
  for (const program of [packed("a. b. c. d.").slice(0, 8), "*", packed("a.".repeat(3e6))]) {
    await page.goto(`/#program=${packed("good.")}`);
    await expect(playground.status).toContainText("came with the link");
    await page.goto(`/#program=${program}`);
    await expect(playground.status).toContainText("This link cannot be read");
    await playground.expectText("good.");
  }
});

test("works by keyboard alone", async ({ page, playground }) => {
  const { keyboard } = page;
  const tabTo = async (target, key = "Tab") => {
    await expect(target).toBeVisible();
    const hasFocus = () => target.evaluate((one) => one === document.activeElement);
    for (let presses = 0; presses < 12 && !(await hasFocus()); presses++) await keyboard.press(key);
    await expect(target).toBeFocused();
  };
  const enter = async (text) => {
    await keyboard.press("ControlOrMeta+a");
    await keyboard.insertText(text);
    await keyboard.press("Control+Enter");
  };
  await tabTo(playground.editor);
  await enter(ENDLESS_SEARCH);
  await expect(playground.status).toContainText("Running");
  await keyboard.press("Control+.");
  await expect(playground.status).toContainText("Stopped");
  await enter("a. b :- a. c :- not a.");
  await playground.expectText("a. b :- a. c :- not a.");
  await tabTo(playground.button("a"));
  await keyboard.press("ArrowRight");
  await keyboard.press("Enter");
  await expect(playground.why).toContainText("b follows from a rule");
  await tabTo(page.getByLabel("Why not"));
  await keyboard.type("c\n");
  await expect(playground.why).toContainText("fails at not a");
  await tabTo(page.getByRole("tab", { name: "Answers" }), "Shift+Tab");
  await keyboard.press("ArrowRight");
  await expect(page.frameLocator("iframe").getByText("Dependency graph")).toBeVisible();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 640 }, hasTouch: true });

  test("nothing is wider than the screen, and Stop is in reach", async ({ page, playground }) => {
    const overflows = () =>
      page
        .locator("html, .bar, #answers, .cm-scroller")
        .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).length);
    await page.getByLabel("Examples").selectOption("timetable");
    await expect(playground.cards).toContainText("statements conflict");
    expect(await overflows()).toBe(0);
    await playground.run(`p(${"long".repeat(40)}). #minimize { 1 : p(_) }.`);
    await page.locator(".atom").tap();
    await expect(playground.why).toContainText("is a fact");
    expect(await overflows()).toBe(0);
    await playground.run(ENDLESS_SEARCH);
    await expect(playground.status).toBeInViewport();
    await expect(playground.button("Stop")).toBeInViewport({ ratio: 1 });
    await playground.button("Stop").tap();
    await expect(playground.status).toContainText("Stopped");
  });
});
