/** A string is always text, and never markup. */
export type Content = Node | string | false | undefined | readonly Content[];

type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...contents: Content[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) made.setAttribute(name, value === true ? '' : `${value}`);
  }
  append(made, contents);
  return made;
}

export function button(
  attributes: Attributes,
  onClick: () => void,
  ...contents: Content[]
): HTMLButtonElement {
  const made = element('button', { type: 'button', ...attributes }, contents);
  made.addEventListener('click', onClick);
  return made;
}

/** Replaces what an element holds. The focus passes to the new element with the same `data-key`. */
export function refill(parent: HTMLElement, ...contents: Content[]): void {
  const focused = document.activeElement;
  const key = focused instanceof HTMLElement && parent.contains(focused) ? focused.dataset.key : undefined;
  parent.replaceChildren();
  append(parent, contents);
  if (key === undefined) return;
  parent.querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

/** Lets the arrow keys, Home and End choose among the buttons in an element. */
export function withArrowKeys<Group extends HTMLElement>(group: Group): Group {
  group.addEventListener('keydown', (event) => {
    const buttons = [...group.querySelectorAll('button')];
    const at = buttons.findIndex((each) => each === event.target);
    const moves: Partial<Record<string, number>> = {
      ArrowLeft: at - 1,
      ArrowUp: at - 1,
      ArrowRight: at + 1,
      ArrowDown: at + 1,
      Home: 0,
      End: -1,
    };
    const to = moves[event.key];
    if (at < 0 || to === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const next = buttons.at(to % buttons.length)!;
    next.focus();
    next.click();
  });
  return group;
}

function append(parent: HTMLElement, content: Content): void {
  if (typeof content === 'string' || content instanceof Node) parent.append(content);
  else if (content) for (const each of content) append(parent, each);
}
