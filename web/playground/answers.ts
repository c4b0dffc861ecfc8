// The tab with the answers: it runs a program, and explains what comes of it.

import { explain, type Failure, type Result, stream } from "founded";

import type { Ask } from "./card.js";
import { conflictView, remedyView } from "./conflict.js";
import { button, byId, type Child, counted, element, message, paragraph } from "./dom.js";
import { present, prose, seconds } from "./dom.js";
import type { Editor } from "./editor.js";
import { Found } from "./found.js";
import { hasIntegers, Latest, type Program, request } from "./program.js";
import { isStatement } from "./statements.js";
import { whyView } from "./why.js";

const REDRAW_MILLISECONDS = 100;

type Tone = "plain" | "busy" | "good" | "bad";
type Status = [Tone, string, ...Child[]];

/** What the tab needs of the rest of the page. */
export interface Page {
  editor: Editor;
  run: () => void;
  findAll: () => void;
  /** Gives the work a signal that Stop aborts. */
  stoppably: <Type>(latest: Latest, work: (signal: AbortSignal) => Promise<Type>) => Promise<Type>;
}

const INVITATION = "Click an atom to see why it holds. ";

function progress(found: Found): string {
  const costs = found.latest?.Costs;
  const best = costs ? `, the last of cost ${costs.join(" ")}` : "";
  return found.count > 0 ? `${counted(found.count, "answer set")} so far${best}` : "";
}

export class Answers {
  readonly #details = byId("details");
  readonly #page: Page;
  readonly #solving = new Latest();
  readonly #asking = new Latest();
  /** The program whose results are shown. */
  program?: Program;

  constructor(page: Page) {
    this.#page = page;
  }

  /** Ends all work, and leaves only these words. */
  clear(title: string, text: string): void {
    this.#solving.abort();
    this.#asking.abort();
    this.program = undefined;
    this.#page.editor.markConflict([]);
    this.#details.replaceChildren();
    this.#say(["plain", title, text]);
  }

  async run(program: Program): Promise<void> {
    this.clear("", "");
    // A copy tells this run from a later one of the same program.
    const own = (this.program = { ...program });
    const say = (status: Status) => this.program === own && this.#say(status);
    say(["busy", "Running…"]);
    await this.#page.stoppably(this.#solving, async (signal) => {
      try {
        await this.#solve(own, signal, say);
      } catch (error) {
        say(["bad", "founded could not run", message(error)]);
      }
    });
  }

  async #solve(program: Program, signal: AbortSignal, say: (status: Status) => void) {
    const found = new Found(this.#asker(program), hasIntegers(program));
    this.#details.append(found.element);
    const start = performance.now();
    const now = () => (performance.now() - start) / 1000;
    const timer = setInterval(() => {
      found.draw(now());
      say(["busy", `Running… ${Math.floor(now())} s`, progress(found)]);
    }, REDRAW_MILLISECONDS);
    const witnesses = stream("", program.all ? 0 : -1, ...request(program, signal));
    let ending: Result | Failure | "stopped" | "full" | undefined;
    try {
      while (ending === undefined) {
        const next = await witnesses.next();
        if (next.done) ending = next.value;
        else if (!found.add(next.value)) ending = "full";
      }
    } catch (error) {
      if (!signal.aborted) throw error;
      ending = "stopped";
    } finally {
      clearInterval(timer);
      await witnesses.return({ Result: "ERROR", Error: "" });
    }
    if (typeof ending === "string") {
      found.finish(now());
      const title =
        ending === "full" ? "Stopped, as the page shows no more answer sets" : "Stopped";
      say(["plain", title, progress(found)]);
    } else if (ending.Result === "ERROR") {
      found.finish(now());
      say(["bad", "The run ended in an error", message(ending.Error)]);
    } else {
      found.finish(ending.Time.Total, ending);
      found.element.append(...ending.Warnings.map(message));
      if (ending.Result === "UNSATISFIABLE") await this.#explain(program, found, signal, say);
      else say(this.#verdict(ending, found, program));
    }
  }

  #verdict(result: Result, found: Found, program: Program): Status {
    const { Number: count, More: more, Optimal: optimal = 1 } = result.Models;
    const time = ` in ${seconds(result.Time.Total)}`;
    if (result["TIME LIMIT"]) return ["plain", "The time limit was reached", progress(found)];
    if (result.Result === "UNKNOWN") return ["plain", "The search gave up without an answer"];
    if (result.Models.Consequences) return ["good", `Consequences found${time}`];
    const invitation = found.count > 0 && INVITATION;
    if (result.Result === "OPTIMUM FOUND" && result.Models.Costs) {
      const what = optimal > 1 ? counted(optimal, "optimal answer set") : "Optimum";
      return ["good", `${what} found${time}`, invitation];
    }
    const findAll = !program.all && button("small", "Find all", this.#page.findAll);
    const rest = more === "yes" ? ["There may be more. ", findAll] : ["There are no others."];
    return ["good", counted(count, "answer set") + time, invitation, ...rest];
  }

  async #explain(program: Program, found: Found, signal: AbortSignal, say: (to: Status) => void) {
    const { editor, run } = this.#page;
    const title = "No answer set";
    say(["bad", title, "Looking for the reason…"]);
    try {
      const { conflict, summary = "" } = await explain("", ...request(program, signal));
      if (!conflict) return say(["bad", title, "There is one without the flags."]);
      editor.markConflict(conflict.rules.filter(isStatement));
      const account = element("article", "card", ...conflictView(editor, conflict));
      found.element.before(...present([remedyView(editor, conflict, run), account]));
      say(["bad", title, ...prose(summary)]);
    } catch (error) {
      const reason = signal.aborted ? "The search for the reason was stopped." : message(error);
      say(["bad", title, reason]);
    }
  }

  #asker(program: Program): Ask {
    return (atom, model) =>
      this.#page.stoppably(this.#asking, async (signal) => {
        const [options, context] = request(program, signal);
        try {
          const found = await explain("", options, { ...context, atom, model });
          return whyView(this.#page.editor, found, model);
        } catch (error) {
          if (signal.aborted) return undefined;
          throw error;
        }
      });
  }

  #say([tone, title, ...rest]: Status): void {
    const status = byId("status");
    const text = present(rest);
    const parts = [element("h2", "", title), ...(text.length > 0 ? [paragraph(...text)] : [])];
    status.className = tone;
    // A screen reader would otherwise announce each tick.
    status.ariaBusy = String(tone === "busy");
    status.replaceChildren(...parts);
  }
}
