// The tab with the picture of the loops.

import { picture } from "founded";

import type { Page } from "./answers.js";
import { button, byId, element, message, paragraph } from "./dom.js";
import { isSame, Latest, type Program, request } from "./program.js";

/** The tab is the heading, and drawings shrink to fit it as far as they stay legible. */
const STYLE = `<style>
  h1 { display: none }
  body { padding: 8px 16px }
  .drawing svg { max-width: max(100%, 560px); height: auto }
</style>`;

export class Loops {
  readonly #panel = byId("loops");
  readonly #page: Page;
  readonly #drawing = new Latest();
  /** The program whose picture is shown, or being drawn. */
  program?: Program;

  constructor(page: Page) {
    this.#page = page;
  }

  clear(): void {
    this.#drawing.abort();
    this.program = undefined;
    this.#panel.replaceChildren();
  }

  async show(program: Program): Promise<void> {
    if (this.program && isSame(this.program, program)) return;
    const own = (this.program = { ...program });
    this.#panel.replaceChildren(paragraph("Drawing…"));
    const contents = await this.#page.stoppably(this.#drawing, async (signal) => {
      try {
        const frame = element("iframe");
        frame.title = "The program's loops";
        // No scripts, and an origin of its own.
        frame.setAttribute("sandbox", "");
        frame.srcdoc = (await picture("", ...request(program, signal))) + STYLE;
        return frame;
      } catch (error) {
        if (!signal.aborted) return message(error);
        const again = () => {
          this.clear();
          void this.show(program);
        };
        return paragraph("Stopped. ", button("small", "Draw again", again));
      }
    });
    if (this.program === own) this.#panel.replaceChildren(contents);
  }
}
