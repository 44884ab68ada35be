import { listModels } from '../../models/shipped-models.js';
import { counted } from '../../report/words.js';
import { button, element, refill, withArrowKeys, type Content } from '../dom.js';
import { LiveAnswer } from '../live-answer.js';
import type { ModelCell, ModelTable } from '../protocol.js';
import { failureView } from '../views/failure-view.js';
import { pictureView } from '../views/picture-view.js';
import { reportView } from '../views/report-view.js';
import { statesView } from '../views/states-view.js';
import { remarksView, toneOf } from '../views/wording.js';
import type { Store } from '../workspace.js';
import { introduction, type Panel } from './panel.js';

const TITLES = new Map(listModels().map(({ name, title }) => [name, title]));

/** The table of models, and under it all about the chosen one. */
export function modelsPanel(store: Store): Panel {
  const body = element('div');
  const table = new LiveAnswer('models', (answer) => {
    draw(answer);
    return body;
  });
  const explanation = new LiveAnswer('explain', ({ text, pictures }) => [
    pictures.map(pictureView),
    element('section', { class: 'why' }, element('h3', {}, 'Why'), reportView(text)),
  ]);

  function draw({ test, condition, defaultModel, cells }: ModelTable): void {
    const named = (name: string): ModelCell | undefined => cells.find(({ model }) => model === name);
    const chosen = named(store.current.model) ?? named(defaultModel) ?? cells[0];
    const pending = table.phase === 'stopped' ? 'stopped' : 'running';
    const buttons = cells.map((cell) =>
      cellButton(cell, cell === chosen, pending, () => store.change({ model: cell.model })),
    );
    const { program, cat, timeout, unroll } = store.current;
    if (chosen.states) explanation.ask({ program, cat, timeout, unroll, model: chosen.model });
    else explanation.forget();
    refill(
      body,
      element(
        'h2',
        {},
        test,
        condition ? element('code', {}, condition) : element('span', {}, 'has no condition'),
      ),
      withArrowKeys(element('div', { class: 'models', role: 'group', 'aria-label': 'Models' }, buttons)),
      element('h2', {}, chosen.model, element('span', {}, TITLES.get(chosen.model) ?? 'Your own model')),
      chosen.failure && failureView(chosen.failure),
      chosen.verdict === undefined &&
        element('p', { class: 'notice' }, `No answer yet: the search is ${pending}.`),
      remarksView(chosen.remarks),
      chosen.states &&
        element('div', { class: 'detail' }, statesView(chosen.states, chosen.partial), explanation.element),
    );
  }

  return {
    title: 'Models',
    content: [
      introduction('What can the program end with under each memory model? Choose one to see why.'),
      table.element,
    ],
    answers: [table, explanation],
    update({ program, cat, timeout, unroll }) {
      table.ask({ program, cat, timeout, unroll });
      if (table.answer) draw(table.answer);
      else explanation.forget();
    },
    failures: () => table.answer?.cells.flatMap(({ failure }) => failure ?? []),
  };
}

function cellButton(cell: ModelCell, isChosen: boolean, pending: string, choose: () => void): Content {
  const { model, verdict = pending, states, partial, remarks } = cell;
  const count = states && `${partial ? '≥ ' : ''}${counted(states.total, 'state')}`;
  return button(
    {
      class: toneOf(verdict),
      title: TITLES.get(model),
      'data-key': model,
      'aria-pressed': `${isChosen}`,
      tabindex: isChosen ? 0 : -1,
    },
    choose,
    element('span', { class: 'name' }, model),
    ' ',
    element('span', { class: 'verdict' }, verdict || count),
    ' ',
    element('span', { class: 'count' }, verdict && count),
    states &&
      remarks.length > 0 &&
      element('span', { class: 'flag', role: 'img', 'aria-label': 'with remarks' }, '!'),
  );
}
