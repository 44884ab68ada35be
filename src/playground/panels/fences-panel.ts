import { modelMenu, scBox } from '../controls.js';
import { button, element } from '../dom.js';
import { LiveAnswer } from '../live-answer.js';
import { reportView } from '../views/report-view.js';
import type { Store } from '../workspace.js';
import { introduction, type Panel } from './panel.js';

const LINE_CLASSES: Partial<Record<string, string>> = { '+': 'added', '-': 'removed', '@': 'dim' };

export function fencesPanel(store: Store, focusProgram: () => void): Panel {
  function apply(program: string): void {
    store.change({ program });
    focusProgram();
  }
  const live = new LiveAnswer('fences', ({ text, diff, repaired }) => [
    reportView(text),
    repaired !== undefined && [
      diffView(diff),
      element(
        'p',
        { class: 'controls' },
        button({ class: 'primary' }, () => apply(repaired), 'Apply the repair'),
        element('span', { class: 'dim' }, 'Undo in the editor takes it back.'),
      ),
    ],
  ]);
  const question = 'What are the fewest and lightest fences that rule out the bad outcome?';
  return {
    title: 'Fences',
    content: [introduction(question, modelMenu(store, 'default'), scBox(store)), live.element],
    answers: [live],
    update: ({ program, cat, timeout, unroll, model, sc }) =>
      live.ask({ program, cat, timeout, unroll, model, sc }),
    lines: () => live.answer?.lines,
  };
}

function diffView(diff: string): HTMLElement {
  // The first two lines name the file.
  const lines = diff.split('\n').slice(2, -1);
  const spans = lines.map((line) => element('span', { class: LINE_CLASSES[line[0]] }, `${line}\n`));
  return element('pre', { class: 'diff', 'aria-label': 'The repair, as a diff' }, spans);
}
