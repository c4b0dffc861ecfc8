// Builds elements. A string becomes a text node, so nothing from a program is ever read as markup.

export type Child = Node | string | false | null | undefined;

export function present(children: Child[]): (Node | string)[] {
  return children.filter((child): child is Node | string => Boolean(child));
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...present(children));
  return made;
}

export const paragraph = (...children: Child[]) => element("p", "", ...children);
export const code = (text: string) => element("code", "", text);

/** A sentence in which backquotes mark code. */
export function prose(text: string): Child[] {
  return text.split("`").map((part, place) => (place % 2 === 1 ? code(part) : part));
}

export function button(className: string, label: Child, onClick: () => void): HTMLButtonElement {
  const made = element("button", className, label);
  made.type = "button";
  made.onclick = onClick;
  return made;
}

/** Its contents are built when it is first opened. */
export function folded(summary: Child[], contents: () => Child[], isOpen = false): HTMLElement {
  const made = element("details", "", element("summary", "", ...summary));
  const fill = () => {
    made.ontoggle = null;
    made.append(...present(contents()));
  };
  made.open = isOpen;
  if (isOpen) fill();
  else made.ontoggle = fill;
  return made;
}

/** Shows so many items at a time, with a button for more. The function shows any new ones. */
export function inPages<Item>(
  parent: HTMLElement,
  items: readonly Item[],
  size: number,
  show: (item: Item) => Node,
): () => void {
  let [shown, wanted] = [0, size];
  const more = button("more", "", () => {
    wanted += size;
    update();
  });
  const update = () => {
    for (; shown < Math.min(wanted, items.length); shown++) more.before(show(items[shown]!));
    more.hidden = shown === items.length;
    more.textContent = `${(items.length - shown).toLocaleString("en")} more…`;
  };
  parent.append(more);
  update();
  return update;
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

/** Lets the arrow keys, Home and End move among the visible buttons, which are one stop for Tab. */
export function roveAmongButtons(
  parent: HTMLElement,
  onMove?: (target: HTMLElement) => void,
): void {
  const buttons = () => [...parent.querySelectorAll<HTMLElement>("button:not([hidden])")];
  const makeStop = (stop?: EventTarget | null) => {
    for (const one of buttons()) one.tabIndex = one === stop ? 0 : -1;
  };
  makeStop(buttons()[0]);
  parent.addEventListener("focusin", (event) => makeStop(event.target));
  parent.addEventListener("keydown", (event) => {
    const all = buttons();
    const here = all.indexOf(event.target as HTMLElement);
    const places: Record<string, number> = {
      ArrowLeft: here - 1,
      ArrowUp: here - 1,
      ArrowRight: (here + 1) % all.length,
      ArrowDown: (here + 1) % all.length,
      Home: 0,
      End: -1,
    };
    const place = places[event.key];
    if (place === undefined) return;
    event.preventDefault();
    const target = all.at(place)!;
    target.focus();
    onMove?.(target);
  });
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function shortened(text: string, most = 300): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}

export function seconds(time: number): string {
  return time < 1 ? `${Math.round(time * 1000)} ms` : `${time.toFixed(1)} s`;
}

/** A message as the command would print it. */
export function message(cause: unknown): HTMLElement {
  const text = cause instanceof Error ? cause.message : String(cause);
  return element("pre", "message", shortened(text, 20_000));
}
