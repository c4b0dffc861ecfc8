// The playground as a user meets it. A test fails if the page throws, or asks another host.

import { expect, test as base } from "@playwright/test";

class Playground {
  constructor(page) {
    this.page = page;
    this.editor = page.getByRole("textbox", { name: "Program text" });
    this.flags = page.getByLabel("Flags");
    this.status = page.getByRole("status");
    this.cards = page.getByRole("article");
    this.why = page.locator(".why:not(:empty)");
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  async write(text) {
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async run(text, flags = "") {
    await this.write(text);
    await this.flags.fill(flags);
    await this.button("Run").click();
  }

  async expectText(text) {
    await expect(this.editor.locator(".cm-line")).toHaveText(text.split("\n"));
  }
}

export const test = base.extend({
  playground: async ({ page, context, baseURL }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (line) => line.type() === "error" && faults.push(line.text()));
    context.on("request", (sent) => sent.url().startsWith(baseURL) || faults.push(sent.url()));
    const playground = new Playground(page);
    await page.goto("/");
    await expect(playground.status).toContainText("1 answer set in");
    await use(playground);
    expect(faults).toEqual([]);
  },
});
