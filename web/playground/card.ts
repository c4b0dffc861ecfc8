// One answer set: its atoms by predicate, and the questions that can be asked of it.

import type { Witness } from "founded";

import { button, type Child, counted, element, inPages, message, paragraph } from "./dom.js";
import { present, roveAmongButtons, shortened } from "./dom.js";

const ATOMS_PER_PAGE = 120;
const PREDICATES_PER_PAGE = 40;
/** Sorting more would hold up the page. */
const MOST_SORTED = 20_000;

/** How the JSON gives the value of an integer variable. */
const VALUE = /^(?:dl|__csp)\((.+),(-?\d+)\)$/;

/** Gives undefined if it was stopped, or overtaken by another question. */
export type Ask = (atom: string, shown: string[]) => Promise<Child[] | undefined>;

/** As `name/arity`. Atoms without arguments go together, as do numbers, strings and tuples. */
function predicate(atom: string): string {
  const name = /^-?[_']*[a-z][\w']*/.exec(atom)?.[0];
  if (name === undefined) return "other terms";
  if (name === atom) return "propositions";
  let [arity, depth, isInString] = [1, 0, false];
  for (let at = name.length; at < atom.length; at++) {
    const character = atom[at];
    if (character === "\\") at++;
    else if (character === '"') isInString = !isInString;
    else if (isInString) continue;
    else if (character === "(") depth++;
    else if (character === ")") depth--;
    else if (character === "," && depth === 1) arity++;
  }
  return `${name}/${arity}`;
}

const order = new Intl.Collator("en", { numeric: true });

function grouped(atoms: string[]): [string, string[]][] {
  const groups = new Map<string, string[]>();
  for (const atom of atoms) {
    const key = predicate(atom);
    if (!groups.get(key)?.push(atom)) groups.set(key, [atom]);
  }
  const entries = [...groups];
  if (atoms.length > MOST_SORTED) return entries;
  for (const members of groups.values()) members.sort(order.compare);
  return entries.sort(([one], [other]) => order.compare(one, other));
}

function questionBox(onAsk: (atom: string) => void): HTMLElement {
  const input = element("input");
  Object.assign(input, { required: true, spellcheck: false, autocapitalize: "off" });
  input.placeholder = "an atom";
  const label = element("label", "", "Why not ", input);
  const form = element("form", "question", label, element("button", "small", "Ask"));
  form.onsubmit = (event) => {
    event.preventDefault();
    onAsk(input.value.trim().replace(/\.$/, ""));
  };
  return form;
}

interface Traits {
  isOptimal?: boolean;
  hasIntegers?: boolean;
  /** Without it, the atoms are no answer set, and nothing can be asked. */
  ask?: Ask;
}

function group(name: string, members: string[], show: (member: string) => Node): HTMLElement {
  const chips = element("div", "chips");
  inPages(chips, members, ATOMS_PER_PAGE, show);
  return element("div", "group", element("span", "predicate", shortened(name)), chips);
}

function valueGroup(atoms: string[]): HTMLElement {
  const values = atoms.map((atom) => atom.replace(VALUE, "$1 = $2"));
  if (values.length <= MOST_SORTED) values.sort(order.compare);
  return group("integers", values, (value) => element("span", "atom value", shortened(value)));
}

export function card(title: string, witness: Witness, traits: Traits = {}): HTMLElement {
  const { isOptimal, hasIntegers, ask } = traits;
  const all = witness.Value as string[] | undefined;
  const values = hasIntegers ? (all?.filter((atom) => VALUE.test(atom)) ?? []) : [];
  const shown = hasIntegers ? all?.filter((atom) => !VALUE.test(atom)) : all;
  const answer = element("div", "why");
  answer.ariaLive = "polite";
  let chosen: HTMLElement | undefined;
  let questions = 0;
  const choose = (chip?: HTMLElement) => {
    chosen?.setAttribute("aria-pressed", "false");
    (chosen = chip)?.setAttribute("aria-pressed", "true");
    answer.replaceChildren();
    return ++questions;
  };
  const explain = async (atom: string, chip?: HTMLElement) => {
    const question = choose(chip);
    answer.append(paragraph("Working it out…"));
    const parts = await ask?.(atom, shown ?? []).catch((error: unknown) => [message(error)]);
    if (question !== questions) return;
    if (parts) answer.replaceChildren(...present(parts));
    else choose();
  };
  const chip = (atom: string) => {
    if (!ask) return element("span", "atom", shortened(atom));
    const made = button("atom", shortened(atom), () => {
      if (made === chosen) choose();
      else void explain(atom, made);
    });
    made.tabIndex = -1;
    made.ariaPressed = "false";
    return made;
  };

  const atoms = element("div", "atoms", all?.length === 0 && "It shows no atoms.");
  Object.assign(atoms, { role: "toolbar", ariaLabel: "Atoms" });
  inPages(atoms, grouped(shown ?? []), PREDICATES_PER_PAGE, (entry) => group(...entry, chip));
  roveAmongButtons(atoms);
  const heading = element(
    "div",
    "heading",
    element("h3", "", title),
    witness.Costs && element("span", "badge", `cost ${witness.Costs.join(" ")}`),
    isOptimal && element("span", "badge optimal", "optimal"),
    shown && element("span", "count", counted(shown.length, "atom")),
  );
  const box = ask && shown && questionBox((atom) => void explain(atom));
  return element(
    "article",
    "card",
    heading,
    shown && atoms,
    values.length > 0 && valueGroup(values),
    answer,
    box,
  );
}
