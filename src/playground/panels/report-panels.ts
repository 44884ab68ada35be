import { modelMenu, syncBox } from '../controls.js';
import type { Content } from '../dom.js';
import { LiveAnswer } from '../live-answer.js';
import type { Report } from '../protocol.js';
import { pictureView } from '../views/picture-view.js';
import { reportView } from '../views/report-view.js';
import type { Store } from '../workspace.js';
import { introduction, type Panel } from './panel.js';

const view = ({ text, pictures }: Report): Content => [reportView(text), pictures.map(pictureView)];

export function racesPanel(store: Store): Panel {
  const live = new LiveAnswer('races', view);
  const question =
    'Can two threads touch one location, at least one of them writing, with no synchronization between them?';
  return {
    title: 'Races',
    content: [introduction(question, modelMenu(store, 'default (sc)'), syncBox(store)), live.element],
    answers: [live],
    update: ({ program, cat, timeout, unroll, model, sync }) =>
      live.ask({ program, cat, timeout, unroll, model, sync }),
    lines: () => live.answer?.lines,
  };
}

export function verifyPanel(store: Store): Panel {
  const live = new LiveAnswer('verify', view);
  const question =
    'In every execution, do the assertions and the condition hold, and does each thread finish?';
  return {
    title: 'Verify',
    content: [introduction(question, modelMenu(store, 'default')), live.element],
    answers: [live],
    update: ({ program, cat, timeout, unroll, model }) => live.ask({ program, cat, timeout, unroll, model }),
    lines: () => live.answer?.lines,
  };
}
