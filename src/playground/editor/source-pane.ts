import { placeholder } from '@codemirror/view';
import type { Failure } from '../../report/result-record.js';
import type { InputLocation } from '../../source/input-error.js';
import { element } from '../dom.js';
import { GO_TO_FAULT } from '../views/failure-view.js';
import { OWN_MODEL, PROGRAM_FILE, type Store } from '../workspace.js';
import { Editor } from './editor.js';
import { catLanguage, litmusLanguage } from './languages.js';
import { exampleMenu, startMenu, type Open } from './menus.js';
import { unwrappedRows } from './unwrapped-rows.js';

export interface SourcePane {
  readonly element: HTMLElement;
  /** Marks errors in the editors that they belong to, and lines of the program. */
  mark(failures: readonly Failure[], lines: readonly number[]): void;
  focus(): void;
}

/** The editors of the program and of the user's model. */
export function sourcePane(store: Store, open: Open): SourcePane {
  const program = new Editor(
    'Program',
    store.current.program,
    [litmusLanguage, unwrappedRows, placeholder('Write or paste a test: portable, C or assembly.')],
    (program) => store.change({ program }),
  );
  const cat = new Editor(
    'Your own model',
    store.current.cat,
    [catLanguage, placeholder(`A model in cat. It joins the others as ${OWN_MODEL}.`)],
    (cat) => store.change({ cat }),
  );
  const drawer = element(
    'details',
    { open: store.current.cat !== '' },
    element('summary', {}, 'Your own model ', element('code', {}, OWN_MODEL)),
    element('div', { class: 'bar' }, startMenu(open)),
    cat.element,
  );
  let shownCat = store.current.cat;
  store.listen((workspace) => {
    program.setText(workspace.program);
    cat.setText(workspace.cat);
    if (workspace.cat !== shownCat) drawer.open = true;
    shownCat = workspace.cat;
  });
  addEventListener(GO_TO_FAULT, (event) => {
    const location = (event as CustomEvent<InputLocation>).detail;
    if (location.file === OWN_MODEL) drawer.open = true;
    (location.file === OWN_MODEL ? cat : program).focus(location);
  });

  return {
    element: element(
      'section',
      { class: 'source', 'aria-label': 'Source' },
      element('div', { class: 'bar' }, element('h2', {}, 'Program'), exampleMenu(store, open)),
      program.element,
      drawer,
    ),
    mark(failures, lines) {
      const within = (file: string): Failure[] => failures.filter(({ location }) => location?.file === file);
      program.mark(within(PROGRAM_FILE), lines);
      cat.mark(within(OWN_MODEL), []);
    },
    focus: () => program.focus(),
  };
}
