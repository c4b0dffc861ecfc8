// The playground's results and explanations.

import { readdirSync } from "node:fs";

import { expect } from "@playwright/test";

import { test } from "./playground.js";
import * as programs from "./programs.js";

const { example, ENDLESS_ENUMERATION, ENDLESS_GROUNDING, ENDLESS_OPTIMISATION } = programs;

test("a first visit shows an answer, and a click all of them", async ({ playground }) => {
  await expect(playground.button("slippery")).toBeVisible();
  await playground.button("Find all").click();
  await expect(playground.status).toContainText(/5 answer sets.*There are no others/);
  await expect(playground.cards).toHaveCount(5);
});

test("offers every example, and each runs without a message", async ({ page, playground }) => {
  const files = ["../../examples", "../playground/examples"].flatMap((folder) =>
    readdirSync(new URL(folder, import.meta.url)),
  );
  for (const file of files.filter((one) => one.endsWith(".lp"))) {
    await page.getByLabel("Examples").selectOption(file.replace(".lp", ""));
    await expect(playground.cards.first(), file).toBeVisible();
    await expect(page.locator(".message"), file).toHaveCount(0);
  }
});

test("groups atoms by predicate", async ({ page, playground }) => {
  await playground.run('p(10; 9). p(f(1, 2), ",\\"(",(a, b)). -p(1). a. b. #show 5. #show "s".');
  await expect(page.locator(".predicate")).toHaveText([
    "-p/1",
    "other terms",
    "p/1",
    "p/3",
    "propositions",
  ]);
  await expect(page.locator(".group").nth(2).locator(".atom")).toHaveText(["p(9)", "p(10)"]);
});

test("shows answers and their cost while it searches, until Stop", async ({ page, playground }) => {
  await playground.run(ENDLESS_OPTIMISATION);
  await expect(playground.cards).toContainText("cost 7");
  await expect(page.getByRole("img", { name: "The cost went from 7 to 7" })).toBeVisible();
  await expect(playground.status).toContainText("Running");
  await playground.button("Stop").click();
  await expect(playground.status).toContainText(/Stopped.*1 answer set so far/);
  await expect(playground.cards).not.toContainText("optimal");
  await expect(playground.button("Stop")).toBeDisabled();
});

test("marks the optimal answer sets, and charts the way to them", async ({ page, playground }) => {
  await page.getByLabel("All answer sets").check();
  await playground.run(example("tour"));
  await expect(playground.status).toContainText("2 optimal answer sets found");
  await expect(playground.cards).toHaveText([/cost 21optimal/, /cost 21optimal/]);
  await page.getByText("found on the way").click();
  await expect(playground.cards.nth(2)).toBeVisible();
  await expect(page.locator(".chart circle")).toHaveCount(await playground.cards.count());
  await expect(page.getByRole("img", { name: /The cost went from \d+ to 21/ })).toBeVisible();
});

test("shows consequences as what they are", async ({ playground }) => {
  await playground.run("a ; b. c :- a. c :- b.", "-e cautious");
  await expect(playground.cards).toHaveText([/^True in every answer set1 atompropositionsc/]);
});

test("marks a conflict's lines, with the explanation beside them", async ({ page, playground }) => {
  await playground.run('s("😀"). a.\n{ b }.\nc :-\n  a.\n:- c.');
  await expect(playground.status).toContainText("No answer set");
  await expect(page.locator(".conflict-line")).toHaveText(['s("😀"). a.', "c :-", "a.", ":- c."]);
  await expect(page.locator(".conflict-text").first()).toHaveText("a.");
  await expect(playground.cards).toContainText("These 3 statements conflict");
  const [code, words] = await Promise.all([
    playground.editor.boundingBox(),
    playground.cards.boundingBox(),
  ]);
  expect(words.x).toBeGreaterThan(code.x + code.width);
  await playground.cards.getByRole("button", { name: "line 5" }).first().click();
  await page.keyboard.press("Delete");
  await playground.button("Run").click();
  await expect(playground.status).toContainText("1 answer set");
  await expect(page.locator(".conflict-line")).toHaveCount(0);
});

test("names a likely mistake, and mends it", async ({ playground }) => {
  const program = (edges, name) =>
    `${edges}\nreached(1).\nreached(Y) :- ${name}(X), edge(X,Y).\n:- not reached(3).`;
  await playground.run(program("edge(1,2). edge(2,3).", "raeched"));
  await expect(playground.status).toContainText("raeched is a misspelling of reached");
  await playground.button("Apply").click();
  await expect(playground.button("reached(3)")).toBeVisible();
  await playground.expectText(program("edge(1,2). edge(2,3).", "reached"));
});

test("says why an atom holds in the answer set that was clicked", async ({ page, playground }) => {
  await page.getByLabel("All answer sets").check();
  await playground.run("1 { a; b } 1.\nc :- a.\nc :- b, not a.\n#show t : a.");
  const having = (atom) => playground.cards.filter({ has: playground.button(atom) });
  await having("b").getByRole("button", { name: "c", exact: true }).click();
  await expect(having("b").locator("summary")).toHaveText([
    "c follows from a rule",
    "b was chosen",
  ]);
  await having("b").getByRole("button", { name: "line 3" }).hover();
  await expect
    .poll(async () => (await page.locator(".pointed").allTextContents()).join(""))
    .toBe("c :- b, not a.");
  await playground.button("t").click();
  await expect(having("a")).toContainText("t is a term that #show adds.a was chosen");
});

test("says why an atom does not hold", async ({ page, playground }) => {
  await playground.run("{ a }. b :- a. :- a. { slippery }.");
  for (const [atom, answer] of [
    ["b", /fails at a.*No answer set has it.*:- a\./],
    ["unheard.", /no rule has it in its head/],
    ["slipery", /Did you mean slippery/],
    ["p(", /error/],
  ]) {
    await page.getByLabel("Why not").fill(atom);
    await playground.button("Ask").click();
    await expect(playground.why).toContainText(answer);
  }
});

test("shows integer values apart from the atoms, which can be explained", async ({
  page,
  playground,
}) => {
  for (const constraint of ["&sum { x } = 3 :- a.", "&diff { 0 - x } <= -3 :- a."]) {
    await playground.run(`a. ${constraint}`);
    await expect(page.locator(".value")).toHaveText(["x = 3"]);
    await playground.button("a").click();
    await expect(playground.why).toContainText("a is a fact");
  }
});

test("draws the loops", async ({ page, playground }) => {
  await playground.write("{ start }. a :- start. a :- b. b :- a.");
  await page.getByRole("tab", { name: "Loops" }).click();
  const frame = page.frameLocator("iframe");
  await expect(frame.getByText("1 component with a cycle")).toBeVisible();
  await expect(frame.locator(".node")).toHaveCount(3);
  await playground.run("p(X).");
  await expect(page.getByRole("tabpanel")).toContainText("variable `X` is unsafe");
});

test("a runaway program ends in a message, and the page lives", async ({ page, playground }) => {
  await page.getByLabel("All answer sets").check();
  for (const [text, flags, message] of [
    [ENDLESS_GROUNDING, "--memory-limit=40M", /program.lp:2.*the memory limit was reached/s],
    [programs.ENDLESS_SEARCH, "--time-limit=1", /The time limit was reached/],
    [ENDLESS_ENUMERATION, "", /shows no more answer sets.*1,000 answer sets/],
    [`p(1..99, "${"x".repeat(999)}"). { a(1..99) }.`, "", /the output limit/],
  ]) {
    await playground.run(text, flags);
    await expect(playground.status).toContainText(message);
    await playground.expectText(text);
  }
  await playground.run("alive.");
  await expect(playground.button("alive")).toBeVisible();
});

test("users' text stays text", async ({ page, playground }) => {
  const markup = "<u>x</u>&amp;";
  const atom = `p("${markup}")`;
  const expectPlain = async (where) => {
    await expect(where).toContainText(markup);
    await expect(where.locator("u")).toHaveCount(0);
  };
  await playground.run(`{ q }. ${atom} :- q. q :- ${atom}. :- not q.`);
  await playground.button(atom).click();
  await expectPlain(playground.why);
  await expectPlain(page.getByRole("toolbar"));
  await playground.run(`${atom}. :- ${atom}.`);
  await expectPlain(page.locator(".conflict"));
  await playground.run(`${atom} ${atom}`);
  await expectPlain(playground.status);
  await playground.write(`{ q }. ${atom} :- q. q :- ${atom}.`);
  await page.getByRole("tab", { name: "Loops" }).click();
  await expectPlain(page.frameLocator("iframe").locator("body"));
});
