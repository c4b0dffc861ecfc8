// The editor: errors as you type, and marks on the statements that an explanation names.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, forceLinting, linter, lintKeymap } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { type Range, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { diagnose, type Statement } from "founded";

import { language } from "./language.js";
import { FILE, Latest, type Program, request } from "./program.js";

const LINT_DELAY_MILLISECONDS = 300;

/** The offset of the place that lies so many code points further. */
function advance(text: Text, from: number, points: number): number {
  const ahead = [...text.sliceString(from, from + 2 * points)];
  return from + ahead.slice(0, points).join("").length;
}

function offset(text: Text, line: number, column: number): number {
  return advance(text, text.line(Math.min(line, text.lines)).from, column - 1);
}

/** Marks that follow their text through edits, and the effect that replaces them. */
function marks() {
  const replace = StateEffect.define<Range<Decoration>[]>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(old, { effects, changes }) {
      const effect = effects.findLast((one) => one.is(replace));
      return effect ? Decoration.set(effect.value, true) : old.map(changes);
    },
    provide: (self) => EditorView.decorations.from(self),
  });
  return { replace, field };
}

const [conflicting, pointed] = [marks(), marks()];
const flagsChanged = StateEffect.define<null>();

export class Editor {
  readonly #view: EditorView;
  readonly #check = new Latest();

  constructor(parent: HTMLElement, current: () => Program, onChange: () => void) {
    this.#view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        history(),
        bracketMatching(),
        highlightSelectionMatches({ minSelectionLength: 2 }),
        language,
        conflicting.field,
        pointed.field,
        linter((view) => this.#faults(view.state.doc, current()), {
          delay: LINT_DELAY_MILLISECONDS,
          needsRefresh: (update) =>
            update.transactions.some(({ effects }) => effects.some((one) => one.is(flagsChanged))),
        }),
        // The page runs the program on this key. Tab is left alone, so that it leaves the editor.
        keymap.of([{ key: "Mod-Enter", run: () => true }]),
        keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Program text" }),
        EditorView.updateListener.of((update) => update.docChanged && onChange()),
      ],
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** One undo brings the old text back. */
  set text(insert: string) {
    this.#view.dispatch({
      changes: { from: 0, to: this.#view.state.doc.length, insert },
      selection: { anchor: 0 },
      annotations: isolateHistory.of("full"),
      effects: [conflicting.replace.of([]), pointed.replace.of([])],
      scrollIntoView: true,
    });
  }

  /** For when the flags have changed. */
  checkAgain(): void {
    this.#view.dispatch({ effects: flagsChanged.of(null) });
    forceLinting(this.#view);
  }

  markConflict(statements: Statement[]): void {
    const text = this.#view.state.doc;
    const ranges = statements.flatMap((statement) => this.#find(statement) ?? []);
    const lines = new Set<number>();
    for (const { from, to } of ranges) {
      for (let line = text.lineAt(from).number; line <= text.lineAt(to).number; line++) {
        lines.add(text.line(line).from);
      }
    }
    const decorations = [
      ...[...lines].map((at) => Decoration.line({ class: "conflict-line" }).range(at)),
      ...ranges.map(({ from, to }) => Decoration.mark({ class: "conflict-text" }).range(from, to)),
    ];
    this.#view.dispatch({ effects: conflicting.replace.of(decorations) });
  }

  /** Highlights one statement, or none. */
  point(statement?: Statement): void {
    const range = statement && this.#find(statement);
    const mark = Decoration.mark({ class: "pointed" });
    const effects = pointed.replace.of(range ? [mark.range(range.from, range.to)] : []);
    this.#view.dispatch({ effects });
  }

  goTo(statement: Statement): void {
    const range = this.#find(statement);
    if (!range) return;
    this.#view.focus();
    this.#view.dispatch({
      selection: { anchor: range.from, head: range.to },
      scrollIntoView: true,
    });
  }

  /** False if the statement is no longer there. */
  replace(statement: Statement, insert: string): boolean {
    const range = this.#find(statement);
    if (range) {
      this.#view.dispatch({
        changes: { ...range, insert },
        annotations: isolateHistory.of("full"),
      });
    }
    return range !== undefined;
  }

  /** Edits may have moved the statement. It then counts as found if its text occurs just once. */
  #find({ file, line, column, text }: Statement): { from: number; to: number } | undefined {
    const document = this.#view.state.doc;
    if (file !== FILE) return undefined;
    let from = offset(document, line, column);
    if (document.sliceString(from, from + text.length) !== text) {
      const whole = document.toString();
      from = whole.indexOf(text);
      if (from < 0 || from !== whole.lastIndexOf(text)) return undefined;
    }
    return { from, to: from + text.length };
  }

  async #faults(text: Text, program: Program): Promise<Diagnostic[]> {
    // What has no place in the text, such as a wrong flag, is left for a run to report.
    const found = await diagnose("", ...request(program, this.#check.begin())).catch(() => []);
    return found.flatMap(({ severity, message, hint, place }) => {
      if (place?.file !== FILE) return [];
      const from = offset(text, place.line, place.column);
      const to = advance(text, from, place.length);
      return { severity, from, to, message: hint ? `${message}\nHint: ${hint}` : message };
    });
  }
}
