// Why an atom holds in an answer set, or why it does not.

import type { Absence, Conflict, Explanation, Step } from "founded";

import { conflictView } from "./conflict.js";
import { type Child, code, element, folded, paragraph, shortened } from "./dom.js";
import type { Editor } from "./editor.js";
import { atomList, failureList, list, rule } from "./statements.js";

/** Deeper steps, and those with many siblings, are built when they are opened. */
const OPEN_LEVELS = 3;
const OPEN_SIBLINGS = 5;

const KINDS = {
  fact: "is a fact",
  rule: "follows from a rule",
  choice: "was chosen",
  disjunction: "is the one true disjunct",
  head_cycle: "is a disjunct that no smaller model can spare",
  external: "is external",
  integer_constraint: "holds for the integer values",
};

function derivation(editor: Editor, steps: Step[]): HTMLElement {
  const byAtom = new Map(steps.map((step) => [step.atom, step]));
  const show = (literal: string, levels: number): HTMLElement => {
    const [step, name] = [byAtom.get(literal), code(shortened(literal))];
    if (!step) return element("div", "leaf", name, " holds");
    const below = [...step.premises, ...step.negations];
    const levelsBelow = below.length > OPEN_SIBLINGS ? 0 : levels - 1;
    const contents = () => [
      ...rule(editor, step, step.text === undefined && step.instance ? [step.instance] : []),
      below.length > 0 && list("premises", below, (one) => [show(one, levelsBelow)]),
    ];
    return folded([name, ` ${KINDS[step.kind]}`], contents, levels > 0);
  };
  return element("div", "derivation", show(steps[0]!.atom, OPEN_LEVELS));
}

function absence(editor: Editor, found: Absence, conflict?: Conflict): Child[] {
  if (found.near !== null) {
    const [asked, near] = [code(shortened(found.atom)), code(shortened(found.near))];
    return [paragraph(asked, " is not in the program. Did you mean ", near, "?")];
  }
  const { failures, unfounded_set: unfounded, witness, possible } = found;
  let reason = " does not hold, since no rule derives it.";
  if (found.external) reason = " is an external atom, and false here.";
  else if (failures.length === 0) reason = " does not hold, since no rule has it in its head.";
  let elsewhere: Child[] = ["No answer set has it."];
  if (witness) elsewhere = ["Another answer set has it: ", atomList(witness)];
  else if (possible === null) elsewhere = ["The search for an answer set that has it was stopped."];
  return [
    paragraph(code(shortened(found.atom)), reason),
    failureList(editor, failures),
    unfounded.length > 0 &&
      paragraph(
        "It lies in an unfounded set, whose support is only circular: ",
        atomList(unfounded),
      ),
    paragraph(...elsewhere),
    ...(conflict ? conflictView(editor, conflict) : []),
  ];
}

export function whyView(editor: Editor, found: Explanation, shown: string[]): Child[] {
  if (found.holds === undefined) return [paragraph("Without the flags, there is no answer set.")];
  const term = paragraph(code(shortened(found.atom)), " is a term that ", code("#show"), " adds.");
  if (found.holds) {
    return [found.derivation[0]?.atom !== found.atom && term, derivation(editor, found.derivation)];
  }
  return shown.includes(found.atom) ? [term] : absence(editor, found, found.conflict);
}
