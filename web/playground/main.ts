// The page: its controls, and where the program comes from.

import { Answers, type Page } from "./answers.js";
import { byId, roveAmongButtons } from "./dom.js";
import { Editor } from "./editor.js";
import { Loops } from "./loops.js";
import { isSame, type Latest, type Program } from "./program.js";
import { fromFragment, loadDraft, saveDraft, toFragment } from "./saving.js";

/** The examples' texts by name, which `scripts/bundle.js` fills in. */
declare const EXAMPLES: Record<string, string>;
const FIRST_EXAMPLE = "lawn";

const flags = byId<HTMLInputElement>("flags");
const all = byId<HTMLInputElement>("all");
const examples = byId<HTMLSelectElement>("examples");
const stopButton = byId<HTMLButtonElement>("stop");
const notice = byId("notice");

const current = (): Program => ({ text: editor.text, flags: flags.value, all: all.checked });
const editor: Editor = new Editor(byId("editor"), current, onEdit);
/** The work that Stop would end. */
const underWay = new Map<AbortSignal, Latest>();
const page: Page = {
  editor,
  run,
  findAll() {
    all.checked = true;
    onEdit();
    run();
  },
  async stoppably(latest, work) {
    const signal = latest.begin();
    underWay.set(signal, latest);
    stopButton.disabled = false;
    try {
      return await work(signal);
    } finally {
      underWay.delete(signal);
      if (underWay.size === 0 && document.activeElement === stopButton) byId("run").focus();
      stopButton.disabled = underWay.size === 0;
    }
  },
};
const [answers, loops] = [new Answers(page), new Loops(page)];
let isLoading = false;

function noteStaleness(): void {
  const shown = byId("loops").hidden ? answers.program : loops.program;
  notice.textContent = shown && !isSame(shown, current()) ? "Edited since. Run to update." : "";
}

function onEdit(): void {
  if (isLoading) return;
  examples.value = "";
  // A reload must give what is in the editor, and not the link that it came from.
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  noteStaleness();
  if (!saveDraft(current())) notice.textContent = "This browser cannot keep the text.";
}

/** The draft stays as it is until the user edits. */
function load(program: Program): void {
  isLoading = true;
  [editor.text, flags.value, all.checked] = [program.text, program.flags, program.all];
  isLoading = false;
  loops.clear();
}

function run(): void {
  void answers.run(current());
  if (!byId("loops").hidden) void loops.show(current());
  noteStaleness();
}

function runAndReveal(): void {
  run();
  // On a narrow screen the results are below the editor.
  byId("results").scrollIntoView({ block: "start" });
}

function stop(): void {
  for (const latest of underWay.values()) latest.abort();
}

function showTab(chosen: HTMLElement): void {
  for (const tab of document.querySelectorAll<HTMLElement>("[role=tab]")) {
    tab.ariaSelected = String(tab === chosen);
    byId(tab.getAttribute("aria-controls")!).hidden = tab !== chosen;
  }
  if (!byId("loops").hidden) void loops.show(current());
  noteStaleness();
}

async function share(): Promise<void> {
  history.replaceState(null, "", await toFragment(current()));
  try {
    await navigator.clipboard.writeText(location.href);
    notice.textContent = "The link is copied.";
  } catch {
    notice.textContent = "The link is in the address bar.";
  }
}

/** False if the address has no program. */
async function openLink(): Promise<boolean> {
  try {
    const program = await fromFragment(location.hash);
    if (!program) return false;
    load(program);
    examples.value = "";
    answers.clear("This program came with the link", "Read it, and press Run to solve it.");
  } catch {
    answers.clear("This link cannot be read", "It may have been cut short.");
  }
  showTab(byId("answers-tab"));
  return true;
}

const example = (name: string): Program => ({ text: EXAMPLES[name]!, flags: "", all: false });

for (const [name, text] of Object.entries(EXAMPLES)) {
  const sentence = /^% (.*?)(?:\.(?: |$)|$)/m.exec(text)?.[1];
  examples.add(new Option(sentence ? `${name} · ${sentence}` : name, name));
}
examples.onchange = () => {
  if (!examples.value) return;
  load(example(examples.value));
  history.replaceState(null, "", location.pathname + location.search);
  run();
};
byId("controls").onsubmit = (event) => {
  event.preventDefault();
  runAndReveal();
};
stopButton.onclick = stop;
byId("share").onclick = () => void share();
all.onchange = flags.oninput = onEdit;
flags.onchange = () => editor.checkAgain();
for (const tab of [byId("answers-tab"), byId("loops-tab")]) tab.onclick = () => showTab(tab);
roveAmongButtons(byId("answers-tab").parentElement!, showTab);
addEventListener("hashchange", () => void openLink());
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || !["Enter", "."].includes(event.key)) return;
  event.preventDefault();
  if (event.key === "Enter") runAndReveal();
  else stop();
});

const draft = loadDraft();
load(draft ?? example(FIRST_EXAMPLE));
showTab(byId("answers-tab"));
if (!(await openLink())) {
  // A draft may be what brought the page down last time.
  if (draft) answers.clear("Your program is as you left it", "Press Run, or Ctrl+Enter.");
  else run();
}
