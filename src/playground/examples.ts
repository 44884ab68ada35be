import files from 'virtual:litmus';
import { DEFAULTS, OWN_MODEL, type Tab, type Workspace } from './workspace.js';

export interface Example {
  /** Under litmus/. */
  readonly folder: string;
  readonly name: string;
  readonly program: string;
  /** The tabs that its `Result:` comments are about. */
  readonly tabs: readonly Tab[];
}

const TAB_OF_COMMAND = new Map<string, Tab>([
  ['races', 'races'],
  ['verify', 'verify'],
  ['tm', 'transactions'],
]);

/** They would give the answer away, and after an edit they would be wrong. */
const withoutResults = (text: string): string =>
  text
    .replace(/^(?:\/\/ *Result:.*|\(\* *Result:.*\*\))\n/gm, '')
    .replace(/\n[ \t]*Result:.*?(?= \*\)|$)/gm, '');

export const EXAMPLES: readonly Example[] = files.map(({ path, text }) => ({
  folder: path.slice(0, path.lastIndexOf('/')),
  name: path.slice(path.lastIndexOf('/') + 1, -'.litmus'.length),
  program: withoutResults(text),
  tabs: Array.from(
    text.matchAll(/Result: *(\w+)/g),
    ([, command]) => TAB_OF_COMMAND.get(command) ?? 'models',
  ),
}));

export const FIRST = EXAMPLES.find(({ folder, name }) => folder === 'shapes' && name === 'SB') ?? EXAMPLES[0];

/** What the page shows with no link. */
export const WELCOME: Workspace = { ...DEFAULTS, program: FIRST.program, model: 'tso' };

const dialectOf = (text: string): string | undefined => /\w+/.exec(text)?.[0];

/** The user's own model stays. So do the tab and the chosen model, where they suit the example. */
export function withExample(before: Workspace, { program, tabs }: Example): Workspace {
  const { cat, model, timeout } = before;
  const tab = before.tab === 'fences' || tabs.includes(before.tab) ? before.tab : (tabs.at(0) ?? before.tab);
  // Races are a matter of SC's executions, unless the user asks otherwise.
  const suits = dialectOf(before.program) === dialectOf(program) && (tab !== 'races' || tab === before.tab);
  return { ...DEFAULTS, program, cat, timeout, tab, model: model === OWN_MODEL || suits ? model : '' };
}
