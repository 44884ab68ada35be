export const TABS = ['models', 'races', 'verify', 'transactions', 'fences', 'distinguish'] as const;
export type Tab = (typeof TABS)[number];

/** The names that errors give for the two texts. The second is also the name of the user's model. */
export const PROGRAM_FILE = 'test.litmus';
export const OWN_MODEL = 'my.cat';

/** All that a link carries. Links hold these names and leave out defaults, so neither may change. */
export interface Workspace {
  readonly program: string;
  /** The text of the user's model. */
  readonly cat: string;
  readonly tab: Tab;
  /** A shipped model, `OWN_MODEL`, or '' for the default. */
  readonly model: string;
  /** Null lets the bound rise by itself. */
  readonly unroll: number | null;
  /** In seconds. Null is no limit. */
  readonly timeout: number | null;
  /** For races: more variables that synchronize, with commas between them. */
  readonly sync: string;
  /** For fences: remove every outcome that SC lacks. */
  readonly sc: boolean;
  readonly lineSize: number | null;
  readonly capacity: number | null;
  /** The transactional system and the kind of failure whose trace is shown; '' for the first that has one. */
  readonly system: string;
  readonly failure: string;
  /** How many steps of that trace have been taken. */
  readonly step: number;
  /** For distinguish: the shipped model to tell the user's from, and the most accesses. Null is the default. */
  readonly against: string;
  readonly accesses: number | null;
}

export const DEFAULTS: Workspace = {
  program: '',
  cat: '',
  tab: 'models',
  model: '',
  unroll: null,
  timeout: 60,
  sync: '',
  sc: false,
  lineSize: null,
  capacity: null,
  system: '',
  failure: '',
  step: 0,
  against: 'tso',
  accesses: null,
};

/** The one workspace of the page. Controls change it, and everything shown follows it. */
export class Store {
  private readonly listeners: ((workspace: Workspace) => void)[] = [];

  constructor(private workspace: Workspace) {}

  get current(): Workspace {
    return this.workspace;
  }

  change(changes: Partial<Workspace>): void {
    const next = { ...this.workspace, ...changes };
    this.workspace = next.model === OWN_MODEL && !next.cat.trim() ? { ...next, model: '' } : next;
    for (const listener of this.listeners) listener(this.workspace);
  }

  /** Calls `listener` after each change. */
  listen(listener: (workspace: Workspace) => void): void {
    this.listeners.push(listener);
  }

  /** Also calls it now. */
  follow(listener: (workspace: Workspace) => void): void {
    this.listen(listener);
    listener(this.workspace);
  }
}
