// The parts that all explanations share: statements tied to the editor, and lists of atoms.

import type { RuleFailure, Statement } from "founded";

import { button, type Child, code, element, inPages, shortened } from "./dom.js";
import type { Editor } from "./editor.js";

const PAGE = 30;

export function isStatement<Type extends Partial<Statement>>(one: Type): one is Type & Statement {
  return one.text !== undefined;
}

/** Highlights the statement in the editor under the pointer or the focus, and goes there on a click. */
export function statementLink(editor: Editor, statement: Statement): HTMLElement {
  const link = button("statement", null, () => editor.goTo(statement));
  link.append(element("span", "line", `line ${statement.line}`), code(shortened(statement.text)));
  link.onpointerenter = link.onfocus = () => editor.point(statement);
  link.onpointerleave = link.onblur = () => editor.point();
  return link;
}

export function list<Item>(className: string, items: Item[], show: (item: Item) => Child[]) {
  const made = element("div", className);
  inPages(made, items, PAGE, (item) => element("div", "item", ...show(item)));
  return made;
}

export function atomList(atoms: string[]): HTMLElement {
  const made = element("span", "atom-list", atoms.length === 0 && "(empty)");
  inPages(made, atoms, PAGE, (atom) => element("span", "", code(shortened(atom)), " "));
  return made;
}

/** A statement and below it its ground instances, unless it is its own instance. */
export function rule(editor: Editor, source: Partial<Statement>, instances: string[]): Child[] {
  const bare = (text = "") => text.replace(/\s/g, "");
  const others = instances.filter((instance) => bare(instance) !== bare(source.text));
  const below = element("div", "instances");
  inPages(below, others, 4, (instance) => code(shortened(instance)));
  return [isStatement(source) && statementLink(editor, source), others.length > 0 && below];
}

function obstacle(failure: RuleFailure): Child[] {
  switch (failure.reason) {
    case "false_literal":
      return ["fails at ", code(shortened(failure.literal))];
    case "other_disjunct":
      return ["applies, but is satisfied by ", code(shortened(failure.literal))];
    case "not_chosen":
      return ["applies, but the atom was not chosen"];
    case "no_instance":
      return ["has no instance with this head"];
    case "contradictory":
      return ["can never apply"];
  }
}

export function failureList(editor: Editor, failures: RuleFailure[]): HTMLElement {
  return list("rules", failures, (failure) => [
    ...rule(editor, failure, failure.instance ? [failure.instance] : []),
    element("div", "reason", ...obstacle(failure)),
  ]);
}
