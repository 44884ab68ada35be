import { DEFAULT_ACCESSES, MOST_ACCESSES } from '../../analysis/generate/sizes.js';
import { againstMenu, numberBox } from '../controls.js';
import { button, element, type Content } from '../dom.js';
import { LiveAnswer } from '../live-answer.js';
import type { Distinction } from '../protocol.js';
import { pictureView } from '../views/picture-view.js';
import { reportView } from '../views/report-view.js';
import { OWN_MODEL, type Store } from '../workspace.js';
import { introduction, type Panel } from './panel.js';

export function distinguishPanel(store: Store, focusProgram: () => void): Panel {
  function open(program: string): void {
    store.change({ program, tab: 'models', model: OWN_MODEL });
    focusProgram();
  }
  const directionView = ({ sentence, program, explanations }: Distinction['directions'][number]): Content =>
    element(
      'div',
      { class: 'direction' },
      element('p', { class: program !== undefined && 'headline' }, sentence),
      program !== undefined && [
        element('pre', { 'aria-label': 'The test' }, program),
        element(
          'p',
          { class: 'controls' },
          button({ class: 'primary' }, () => open(program), 'Open the test'),
          element('span', { class: 'dim' }, 'It replaces the program. Undo in the editor takes that back.'),
        ),
      ],
      explanations.map(({ text, pictures }) => [reportView(text), pictures.map(pictureView)]),
    );
  const live = new LiveAnswer('distinguish', ({ directions, searched }) => [
    directions.map(directionView),
    element(
      'div',
      { class: 'report searched' },
      searched.map((line) => element('p', { class: line.startsWith(' ') && 'indented' }, line)),
    ),
  ]);
  const notice = element(
    'p',
    { class: 'notice' },
    'There is no model of yours yet. Open "Your own model" below the program, and write one or start from a shipped one.',
  );
  return {
    title: 'Distinguish',
    content: [
      introduction(
        `What is a smallest test that tells your model, ${OWN_MODEL}, from a shipped one?`,
        againstMenu(store),
        numberBox(store, 'accesses', 'Most accesses', `${DEFAULT_ACCESSES}`, MOST_ACCESSES),
      ),
      notice,
      live.element,
    ],
    answers: [live],
    update({ cat, timeout, against, accesses }) {
      const hasModel = cat.trim() !== '';
      [notice.hidden, live.element.hidden] = [hasModel, !hasModel];
      if (hasModel) live.ask({ cat, timeout, against, accesses });
      else live.forget();
    },
  };
}
