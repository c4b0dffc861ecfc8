// Highlighting for clingo's language.

import { StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { tagHighlighter, tags } from "@lezer/highlight";

interface State {
  /** Block comments nest. */
  comments: number;
}

const TOKENS: [RegExp, string][] = [
  [/^%.*/, "comment"],
  [/^"(?:\\.|[^"\\])*"?/, "string"],
  [/^#[a-z]+\+?/, "meta"],
  [/^not(?![\w'])/, "keyword"],
  [/^[_']*[a-z][\w']*/, "name"],
  [/^[_']*[A-Z][\w']*|^_/, "variableName"],
  [/^0x[\da-fA-F]+|^0o[0-7]+|^0b[01]+|^\d+/, "number"],
  [/^:-|^:~|^<->|^->/, "keyword"],
];

function blockComment(stream: StringStream, state: State): string {
  do {
    if (stream.match("%*")) state.comments += 1;
    else if (stream.match("*%")) state.comments -= 1;
    else if (stream.next() === "%") stream.skipToEnd();
  } while (state.comments > 0 && !stream.eol());
  return "comment";
}

function token(stream: StringStream, state: State): string | null {
  if (state.comments > 0 || stream.match("%*", false)) return blockComment(stream, state);
  if (stream.eatSpace()) return null;
  // After a term, `&` is an operator.
  const before = stream.peek() === "&" && stream.string.slice(0, stream.pos).trimEnd();
  if (
    before !== false &&
    !/(?<!\bnot)(?<=[\w')])$/.test(before) &&
    stream.match(/^&[a-z_][\w']*/)
  ) {
    return "typeName";
  }
  const found = TOKENS.find(([pattern]) => stream.match(pattern));
  if (!found) stream.next();
  return found?.[1] ?? null;
}

export const language = [
  StreamLanguage.define<State>({
    name: "clingo",
    startState: () => ({ comments: 0 }),
    token,
    languageData: { commentTokens: { line: "%", block: { open: "%*", close: "*%" } } },
  }),
  syntaxHighlighting(
    tagHighlighter([
      { tag: tags.comment, class: "token-comment" },
      { tag: tags.string, class: "token-string" },
      { tag: tags.meta, class: "token-directive" },
      { tag: tags.typeName, class: "token-theory" },
      { tag: tags.keyword, class: "token-keyword" },
      { tag: tags.variableName, class: "token-variable" },
      { tag: tags.number, class: "token-number" },
    ]),
  ),
];
