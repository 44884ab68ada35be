import { fragmentOf, LinkError, workspaceOf } from './link.js';
import type { Store, Workspace } from './workspace.js';

/** Browsers refuse a page that changes its address too often. */
const WRITE_DELAY = 400;

/** Keeps the address and the workspace in step, so that a reload or the Back button loses nothing. */
export class AddressBar {
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** What the address stands for. A link that did not open stays there until the user changes something. */
  private shown: Workspace | undefined;
  private turns: Promise<unknown> = Promise.resolve();

  /** `report` gets the reason that a link did not open, or '' when one did. */
  constructor(
    private readonly store: Store,
    private readonly initial: Workspace,
    private readonly report: (problem: string) => void,
  ) {
    store.listen(() => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => {
        if (store.current !== this.shown) void this.link();
      }, WRITE_DELAY);
    });
    addEventListener('hashchange', () => void this.open());
  }

  open(): Promise<void> {
    clearTimeout(this.timer);
    const { hash } = location;
    return this.inTurn(async () => {
      try {
        this.store.change(hash ? await workspaceOf(hash) : this.initial);
        this.report('');
      } catch (error) {
        if (!(error instanceof LinkError)) throw error;
        this.report(error.message);
      }
      this.shown = this.store.current;
    });
  }

  /** Brings the address up to date, and gives it. */
  link(): Promise<string> {
    return this.write(this.store.current, 'replaceState');
  }

  /** Makes a change that the Back button takes back. */
  visit(changes: Partial<Workspace>): void {
    void this.link();
    this.store.change(changes);
    void this.write(this.store.current, 'pushState');
  }

  private write(workspace: Workspace, how: 'replaceState' | 'pushState'): Promise<string> {
    return this.inTurn(async () => {
      const url = new URL(await fragmentOf(workspace), location.href).href;
      history[how](null, '', url);
      this.shown = workspace;
      return url;
    });
  }

  /** Packing and unpacking take time, and must end in the order that they began. */
  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.turns.then(work, work);
    this.turns = result;
    return result;
  }
}
