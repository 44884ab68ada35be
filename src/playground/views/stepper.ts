import type { TmEvent, TmStep, TmTrace } from '../../tm/results.js';
import { button, element, refill } from '../dom.js';

/** Of a longer trace, only so many steps round the present one are listed. */
const WINDOW = 200;

const EVENT_CLASSES: Partial<Record<TmEvent['kind'], string>> = {
  abort: 'red',
  commit: 'green',
  read: 'bold',
  write: 'bold',
};

/** A trace to step through, beside the state of the machine. */
export class Stepper {
  readonly element: HTMLElement;
  /** The line of the step just taken. */
  lines: readonly number[] = [];
  private taken = 0;
  private readonly threads: readonly number[];
  private readonly slider: HTMLInputElement;
  private readonly position = element('output');
  private readonly steps = element('div', {
    class: 'steps scrolls',
    tabindex: 0,
    role: 'group',
    'aria-label': 'Trace',
  });
  private readonly machine = element('div', { class: 'machine' });

  constructor(
    private readonly trace: TmTrace,
    private readonly goTo: (step: number) => void,
  ) {
    const { steps, loop, shortest } = trace;
    const involved = steps.flatMap(({ events }) => events.map(({ thread }) => thread));
    this.threads = [...new Set(involved)].sort((a, b) => a - b);
    this.slider = element('input', { type: 'range', min: 0, max: steps.length, 'aria-label': 'Step' });
    this.slider.addEventListener('input', () => goTo(this.slider.valueAsNumber));
    const next = (): number =>
      this.taken < steps.length ? this.taken + 1 : loop === undefined ? this.taken : loop + 1;
    this.element = element(
      'div',
      { class: 'stepper' },
      element(
        'div',
        { class: 'controls' },
        button({}, () => goTo(Math.max(0, this.taken - 1)), 'Back'),
        button({ class: 'primary' }, () => goTo(next()), 'Next step'),
        this.slider,
        this.position,
      ),
      this.steps,
      this.machine,
      !shortest && element('p', { class: 'dim' }, 'A shorter trace may exist.'),
    );
  }

  show(step: number): void {
    const { steps } = this.trace;
    this.taken = Math.min(step, steps.length);
    this.lines = this.taken > 0 ? [steps[this.taken - 1].line] : [];
    this.slider.value = `${this.taken}`;
    this.position.textContent = `Step ${this.taken} of ${steps.length}`;
    const { scrollTop } = this.steps;
    refill(this.steps, this.stepTable());
    refill(this.machine, this.machineTable());
    this.steps.scrollTop = scrollTop;
    // By the next frame, a new stepper is in the page and has a size.
    requestAnimationFrame(() => {
      const row = this.steps.querySelector<HTMLElement>('.chosen');
      this.steps.scrollTop = row ? row.offsetTop - (this.steps.clientHeight - row.offsetHeight) / 2 : 0;
    });
  }

  private stepTable(): HTMLElement {
    const { steps, loop } = this.trace;
    const first = Math.max(0, Math.min(this.taken - WINDOW / 2, steps.length - WINDOW));
    const names = ['step', 'line', ...this.threads.map((thread) => `thread ${thread}`)];
    const repeats = element('td', { colspan: names.length, class: 'yellow' }, 'From here on, for ever:');
    const rows = steps
      .slice(first, first + WINDOW)
      .map((step, i) => [
        first + i === loop && element('tr', {}, repeats),
        this.stepRow(step, first + i + 1),
      ]);
    const headings = names.map((name) => element('th', { scope: 'col' }, name));
    return element(
      'table',
      {},
      element('thead', {}, element('tr', {}, headings)),
      element('tbody', {}, rows),
    );
  }

  private stepRow({ line, events }: TmStep, number: number): HTMLElement {
    const columns = this.threads.map((thread) =>
      events
        .filter((event) => event.thread === thread)
        .map(({ kind, text }) => element('div', { class: EVENT_CLASSES[kind] }, text)),
    );
    const row = element(
      'tr',
      { class: number === this.taken ? 'chosen' : number > this.taken && 'ahead' },
      [number, line].map((value) => element('td', { class: 'dim' }, `${value}`)),
      columns.map((column) => element('td', {}, column)),
    );
    row.addEventListener('click', () => this.goTo(number));
    return row;
  }

  private machineTable(): HTMLElement {
    const { initial, steps } = this.trace;
    // Every part has its row from the start, so that none moves.
    const values = new Map(initial.map(({ name, value }) => [name, value]));
    steps.forEach(({ changes }, index) => {
      for (const { name, value } of changes)
        values.set(name, index < this.taken ? value : (values.get(name) ?? ''));
    });
    const changed = new Set(this.taken > 0 ? steps[this.taken - 1].changes.map(({ name }) => name) : []);
    const rows = [...values].map(([name, value]) =>
      element(
        'tr',
        { class: changed.has(name) && 'changed' },
        element('th', { scope: 'row' }, name),
        element('td', {}, value || '–'),
      ),
    );
    const caption = element('caption', {}, this.taken > 0 ? `After step ${this.taken}` : 'At the start');
    return element('table', {}, caption, element('tbody', {}, rows));
  }
}
