// The menus that fill the editors. `open` makes a change that the Back button undoes.
import { libraryFile } from '../../models/library.js';
import { listModels } from '../../models/shipped-models.js';
import { button, element } from '../dom.js';
import { EXAMPLES, FIRST, withExample } from '../examples.js';
import { OWN_MODEL, type Store, type Workspace } from '../workspace.js';

export type Open = (changes: Partial<Workspace>) => void;

export function exampleMenu(store: Store, open: Open): HTMLElement {
  const examples = new Map(EXAMPLES.map((example) => [`${example.folder}/${example.name}`, example]));
  const folders = [...new Set([FIRST, ...EXAMPLES].map(({ folder }) => folder))];
  const groups = folders.map((folder) => {
    const names = EXAMPLES.flatMap((example) => (example.folder === folder ? example.name : [])).sort();
    const options = names.map((name) => element('option', { value: `${folder}/${name}` }, name));
    return element('optgroup', { label: folder }, options);
  });
  const menu = element('select', {}, element('option', { value: '', disabled: true }, 'Choose…'), groups);
  menu.addEventListener('change', () => open(withExample(store.current, examples.get(menu.value)!)));
  store.follow(({ program }) => {
    menu.value = [...examples].find(([, example]) => example.program === program)?.[0] ?? '';
  });
  return element('label', {}, 'Example', menu);
}

export function startMenu(open: Open): HTMLElement {
  const options = listModels().map(({ name }) => element('option', { selected: name === 'tso' }, name));
  const menu = element('select', { 'aria-label': 'The model to copy' }, options);
  const copy = (): void =>
    open({ cat: libraryFile(`${menu.value}.cat`)!.source.text, model: OWN_MODEL, against: menu.value });
  return element('div', { class: 'controls' }, button({}, copy, 'Start from'), menu);
}
