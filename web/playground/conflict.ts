// Why there is no answer set, or none with a given atom.

import type { Cause, Conflict, Suspect } from "founded";

import { button, type Child, code, element, folded, paragraph, prose, shortened } from "./dom.js";
import type { Editor } from "./editor.js";
import { atomList, failureList, list, rule, statementLink } from "./statements.js";

function headline({ rules, minimal }: Conflict): string {
  if (rules.length === 0) return "Relaxing rules and constraints would not change that.";
  if (!minimal) return "These statements conflict. The search was stopped, so fewer may do.";
  return rules.length === 1
    ? "This statement is enough to cause that."
    : `These ${rules.length} statements conflict, and each of them is needed for that.`;
}

function cause(editor: Editor, found: Cause): Child[] {
  const atoms = atomList(found.atoms);
  switch (found.kind) {
    case "odd_loop":
      return [paragraph("An atom depends on its own negation, in this odd loop: ", atoms)];
    case "circular_support":
      return [
        paragraph("Support that is only circular does not count: ", atoms),
        list("rules", found.rules, (one) => rule(editor, one, one.instance ? [one.instance] : [])),
      ];
    case "underivable":
      return [
        paragraph("No chain of rules can derive ", atoms),
        failureList(editor, found.failures),
      ];
  }
}

function suspect(editor: Editor, found: Suspect): Child[] {
  return [statementLink(editor, found), element("div", "reason", ...prose(found.cause))];
}

/** The change that gives an answer set, if one is known, with a button that makes it. */
export function remedyView(editor: Editor, conflict: Conflict, runAgain: () => void): Child {
  const [first] = conflict.suspects;
  const change = first?.edit ?? first?.fact;
  if (first === undefined || change === undefined) return undefined;
  const apply = button("small", "Apply", () => {
    if (editor.replace(first, first.edit ?? `${change} ${first.text}`)) runAgain();
    else apply.replaceWith("The statement has changed since.");
  });
  const words = `There is an answer set ${first.edit === undefined ? "if you add" : "with"} `;
  const offer = paragraph(words, code(shortened(change)), " ", apply);
  return element("div", "remedy", statementLink(editor, first), offer);
}

export function conflictView(editor: Editor, conflict: Conflict): Child[] {
  const { rules, causes, suspects } = conflict;
  const suspectList = () => [list("rules", suspects, (one) => suspect(editor, one))];
  return [
    paragraph(headline(conflict)),
    list("rules conflict", rules, (one) => rule(editor, one, one.instances)),
    ...causes.flatMap((one) => cause(editor, one)),
    suspects.length > 0 && folded(["If this is a mistake, look here first"], suspectList),
  ];
}
