// Takes the witnesses out of clingo's JSON while it is still being written.
//
// The printer's indentation is fixed, and no JSON string holds a line break. So a line break and
// so many spaces find a bracket of a given depth, whatever the atoms are.

import type { Result, Witness } from "./results.js";

const LIST_START = '\n      "Witnesses": [';
const LIST_END = "\n      ]";
const WITNESS_END = "\n        }";

export class WitnessReader {
  /** How many lists of witnesses have begun. A solve call without a model has none. */
  lists = 0;
  #isInList = false;
  #unread = "";
  /** All that has been read, but for the witnesses. */
  #frame = "";

  /** Yields the witnesses that the piece completes, those of one list at a time. */
  *read(piece: string): Generator<Witness[]> {
    this.#unread += piece;
    // A model's atoms are on one line, which must not be searched again for each of its pieces.
    if (!/\n|^\}/.test(piece)) return;
    for (;;) {
      if (!this.#isInList) {
        const start = this.#unread.indexOf(LIST_START);
        if (start < 0) return;
        this.#frame += this.#take(start + LIST_START.length);
        this.#isInList = true;
        this.lists += 1;
      }
      const end = this.#unread.indexOf(LIST_END);
      const last = this.#unread.lastIndexOf(WITNESS_END, end < 0 ? undefined : end);
      if (last >= 0) {
        const text = this.#take(last + WITNESS_END.length);
        yield JSON.parse(`[${text.slice(text.indexOf("{"))}]`) as Witness[];
      }
      if (end < 0) return;
      this.#isInList = false;
    }
  }

  /** The result, whose lists of witnesses are empty. */
  finish(): Omit<Result, "Warnings"> {
    return JSON.parse(this.#frame + this.#unread) as Omit<Result, "Warnings">;
  }

  #take(length: number): string {
    const taken = this.#unread.slice(0, length);
    this.#unread = this.#unread.slice(length);
    return taken;
  }
}
