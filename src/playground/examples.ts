import files from 'virtual:litmus';
import { element } from './dom.js';
import { DEFAULTS, OWN_MODEL, type Store, type Tab, type Workspace } from './workspace.js';

const TAB_OF_COMMAND = new Map<string, Tab>([
  ['check', 'models'],
  ['races', 'races'],
  ['verify', 'verify'],
  ['tm', 'transactions'],
]);

const FIRST = files.find(({ path }) => path === 'shapes/SB.litmus') ?? files[0];

/** What the page shows with no link. */
export const WELCOME: Workspace = { ...DEFAULTS, program: FIRST.text, model: 'tso' };

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/'));
const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1, -'.litmus'.length);
const dialectOf = (text: string): string | undefined => /\w+/.exec(text)?.[0];

/** The programs of litmus/, by folder. */
export function exampleMenu(store: Store, open: (workspace: Workspace) => void): HTMLElement {
  const folders = [...new Set([FIRST, ...files].map(({ path }) => folderOf(path)))];
  const groups = folders.map((folder) => {
    const paths = files.flatMap(({ path }) => (folderOf(path) === folder ? path : []));
    paths.sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
    const options = paths.map((path) => element('option', { value: path }, nameOf(path)));
    return element('optgroup', { label: folder }, options);
  });
  const menu = element('select', {}, element('option', { value: '', disabled: true }, 'Choose…'), groups);
  menu.addEventListener('change', () => {
    open(withExample(store.current, files.find(({ path }) => path === menu.value)!.text));
  });
  store.follow(({ program }) => (menu.value = files.find(({ text }) => text === program)?.path ?? ''));
  return element('label', {}, 'Example', menu);
}

/** An example opens on a tab that its `Result:` comments are about. */
function withExample({ program: old, cat, model, tab, timeout }: Workspace, program: string): Workspace {
  const commands = Array.from(program.matchAll(/Result: *(\w+)/g), ([, command]) => command);
  const tabs = commands.map((command) => TAB_OF_COMMAND.get(command) ?? 'models');
  return {
    ...DEFAULTS,
    program,
    cat,
    timeout,
    model: model === OWN_MODEL || dialectOf(old) === dialectOf(program) ? model : '',
    tab: tab === 'fences' || tabs.includes(tab) ? tab : (tabs.at(0) ?? tab),
  };
}
