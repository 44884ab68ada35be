import { threadList } from '../../report/tm-table.js';
import type { TmFailure } from '../../tm/results.js';
import { numberBox } from '../controls.js';
import { button, element, refill, withArrowKeys, type Content } from '../dom.js';
import { LiveAnswer } from '../live-answer.js';
import type { SystemRow } from '../protocol.js';
import { statesView } from '../views/states-view.js';
import { Stepper } from '../views/stepper.js';
import { SYSTEM_TITLES, systemTable } from '../views/system-table.js';
import { remarksView } from '../views/wording.js';
import type { Store } from '../workspace.js';
import { introduction, type Panel } from './panel.js';

const FAILURE_TITLES: Readonly<Record<TmFailure['kind'], string>> = {
  assertion: 'Assertion fails',
  condition: 'Condition fails',
  deadlock: 'Deadlock',
  capacity: 'Capacity',
  sla: 'Outside SLA',
  tsc: 'Outside TSC',
  opacity: 'Not opaque',
  livelock: 'Livelock',
};

export function transactionsPanel(store: Store): Panel {
  const body = element('div');
  let drawn: { row: SystemRow; failure?: TmFailure; stepper?: Stepper } | undefined;
  const live = new LiveAnswer('transactions', (answer) => {
    if ('dialect' in answer) return element('p', { class: 'notice' }, onlyPortable(answer.dialect));
    draw(answer.systems);
    return body;
  });

  function draw(rows: readonly SystemRow[]): void {
    const { system, failure: kind, step } = store.current;
    const row =
      rows.find((each) => each.system === system) ??
      rows.find(({ verdict }) => verdict === 'violated' || verdict === 'deadlock') ??
      rows.find(({ failures }) => failures.length > 0) ??
      rows[0];
    const failure = row.failures.find((each) => each.kind === kind) ?? row.failures.at(0);
    // A step redraws only the stepper, or its slider would be lost in mid-drag.
    if (row !== drawn?.row || failure !== drawn.failure) {
      const stepper = failure?.trace && new Stepper(failure.trace, (step) => store.change({ step }));
      drawn = { row, failure, stepper };
      refill(
        body,
        systemTable(rows, row, (system) => store.change({ system, failure: '', step: 0 })),
        element('h2', {}, row.system, element('span', {}, SYSTEM_TITLES[row.system])),
        remarksView(remarksOn(row)),
        failure
          ? failureChoice(row, failure)
          : element('p', {}, 'No failure was found, so there is no trace.'),
        stepper?.element,
        statesView(row.states, row.incomplete.length > 0),
      );
    }
    drawn.stepper?.show(step);
  }

  function failureChoice({ system, failures }: SystemRow, chosen: TmFailure): Content {
    const buttons = failures.map(({ kind }) =>
      button(
        {
          'data-key': kind,
          'aria-pressed': `${kind === chosen.kind}`,
          tabindex: kind === chosen.kind ? 0 : -1,
        },
        () => store.change({ system, failure: kind, step: 0 }),
        FAILURE_TITLES[kind],
      ),
    );
    return [
      withArrowKeys(element('div', { class: 'choices', role: 'group', 'aria-label': 'Failures' }, buttons)),
      element('p', {}, chosen.message, !chosen.trace && ' Its trace is too long to keep.'),
    ];
  }

  const controls = [
    numberBox(store, 'lineSize', 'Cells in a line', '1'),
    numberBox(store, 'capacity', 'Lines that hardware holds', 'any'),
  ];
  const question = 'Do the atomic blocks behave atomically on each transactional-memory system?';
  return {
    title: 'Transactions',
    content: [introduction(question, ...controls), live.element],
    answers: [live],
    update({ program, cat, timeout, lineSize, capacity }) {
      live.ask({ program, cat, timeout, lineSize, capacity });
      if (live.answer && 'systems' in live.answer) draw(live.answer.systems);
    },
    lines: () => (live.answer && 'systems' in live.answer ? drawn?.stepper?.lines : undefined),
  };
}

const onlyPortable = (dialect: string): string =>
  `This test is in ${dialect}, which has no atomic blocks. The simulator runs only portable tests, ` +
  "which begin with 'test'. The Example menu has some under 'transactions'.";

function remarksOn({ incomplete, heldUp, slaHeldUp, tscHeldUp, hints = [] }: SystemRow): string[] {
  const starves = [heldUp, slaHeldUp, tscHeldUp].some((threads) => threads?.length);
  const starved = `${threadList(heldUp)} here, ${threadList(slaHeldUp)} under SLA, ${threadList(tscHeldUp)} under TSC`;
  return [
    ...hints,
    ...incomplete.map((why) => `not searched in full: ${why}`),
    ...(starves ? [`held up by a block that never ends: ${starved}`] : []),
  ];
}
