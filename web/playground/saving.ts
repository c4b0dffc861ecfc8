// A program outside the page: in a link's fragment, and as a draft in the browser's storage.

import type { Program } from "./program.js";

const DRAFT = "founded.draft";
/** A short link can unpack to gigabytes. */
const MOST_BYTES = 4 << 20;

export async function toFragment({ text, flags, all }: Program): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const program = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const fields = { program, ...(flags && { flags }), ...(all && { all: "1" }) };
  return `#${new URLSearchParams(fields).toString()}`;
}

/** Undefined if the fragment has no program. It rejects if the program cannot be unpacked. */
export async function fromFragment(fragment: string): Promise<Program | undefined> {
  const fields = new URLSearchParams(fragment.slice(1));
  const program = fields.get("program");
  if (program === null) return undefined;
  const binary = atob(program.replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, controller) {
      size += piece.length;
      if (size > MOST_BYTES) throw new Error("the program is too long");
      controller.enqueue(piece);
    },
  });
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"));
  const text = await new Response(unpacked.pipeThrough(limit)).text();
  return { text, flags: fields.get("flags") ?? "", all: fields.has("all") };
}

/** False if the storage is turned off or full. */
export function saveDraft(program: Program): boolean {
  try {
    localStorage.setItem(DRAFT, JSON.stringify(program));
    return true;
  } catch {
    return false;
  }
}

export function loadDraft(): Program | undefined {
  try {
    const { text, flags, all } = JSON.parse(localStorage.getItem(DRAFT) ?? "{}") as Program;
    return typeof text === "string" && typeof flags === "string" ? { text, flags, all } : undefined;
  } catch {
    return undefined;
  }
}
