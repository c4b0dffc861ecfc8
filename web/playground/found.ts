// The answer sets of one run, as they arrive.

import type { Result, Witness } from "founded";

import { type Ask, card } from "./card.js";
import { Chart } from "./chart.js";
import { counted, element, folded, inPages } from "./dom.js";

const CARDS_PER_PAGE = 20;
/** Nobody reads more on a page. */
const MOST_ANSWER_SETS = 1000;

interface Entry {
  number: number;
  witness: Witness;
}

function isLower(costs: number[] = [], than: number[] = []): boolean {
  const level = costs.findIndex((cost, index) => cost !== than[index]);
  return level >= 0 && costs[level]! < (than[level] ?? Infinity);
}

export class Found {
  readonly #chart = new Chart();
  readonly #cards = element("div");
  readonly element = element("div", "", this.#chart.element, this.#cards);
  readonly #ask: Ask;
  readonly #hasIntegers: boolean;
  readonly #entries: Entry[] = [];
  /** Those that did not improve on the one before. */
  #alternatives = 0;
  /** The latest that is on the page. */
  #drawn?: Entry;
  #showNew?: () => void;

  constructor(ask: Ask, hasIntegers: boolean) {
    this.#hasIntegers = hasIntegers;
    this.#ask = ask;
  }

  get count(): number {
    return this.#entries.at(-1)?.number ?? 0;
  }

  get latest(): Witness | undefined {
    return this.#entries.at(-1)?.witness;
  }

  /** False, and the witness is dropped, once the page can hold no more. */
  add(witness: Witness): boolean {
    const { Costs: costs, Time: time, Consequences: isEstimate } = witness;
    if (!isEstimate && !isLower(costs, this.latest?.Costs)) this.#alternatives += 1;
    if (this.#alternatives > MOST_ANSWER_SETS) return false;
    this.#entries.push({ number: this.count + 1, witness });
    if (costs) this.#chart.add({ time, costs });
    return true;
  }

  /** While each improves on the last, only the latest is shown. */
  draw(now: number): void {
    const last = this.#entries.at(-1);
    this.#chart.draw(now);
    if (last === undefined || last === this.#drawn) return;
    this.#drawn = last;
    if (last.witness.Costs || last.witness.Consequences) {
      this.#cards.replaceChildren(this.#card(last));
    } else {
      (this.#showNew ??= this.#list(this.#cards, this.#entries))();
    }
  }

  /** Without a result, the run was cut short. */
  finish(now: number, result?: Result): void {
    this.draw(now);
    const last = this.latest;
    if (last?.Consequences) {
      const { Brave: brave, Cautious: cautious } = result?.Models ?? {};
      let title = "An estimate of the consequences";
      if (brave === "yes") title = "True in some answer set";
      if (cautious === "yes") title = "True in every answer set";
      this.#cards.replaceChildren(card(title, last));
    } else if (last?.Costs) {
      this.#finishOptimising(result);
    }
  }

  #finishOptimising(result?: Result): void {
    this.#cards.replaceChildren();
    if (result && !result.Models.Costs) {
      // `--opt-mode=enum` lists answer sets whatever they cost.
      this.#list(this.#cards, this.#entries);
      return;
    }
    const optimal = result?.Models.Optimal ?? 0;
    const best = this.#entries.slice(-Math.max(optimal, 1));
    const earlier = this.#entries.slice(0, -best.length).reverse();
    this.#list(this.#cards, best, optimal > 0);
    if (earlier.length === 0) return;
    const list = element("div");
    const summary = `${counted(earlier.length, "answer set")} found on the way`;
    this.#cards.append(folded([summary], () => (this.#list(list, earlier), [list])));
  }

  #list(parent: HTMLElement, entries: Entry[], isOptimal = false): () => void {
    return inPages(parent, entries, CARDS_PER_PAGE, (entry) => this.#card(entry, isOptimal));
  }

  #card({ number, witness }: Entry, isOptimal = false): HTMLElement {
    return witness.Consequences
      ? card("An estimate of the consequences", witness)
      : card(`Answer set ${number}`, witness, {
          isOptimal,
          ask: this.#ask,
          hasIntegers: this.#hasIntegers,
        });
  }
}
