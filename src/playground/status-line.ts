import { button, element } from './dom.js';
import type { Progress } from './panels/panel.js';

/** Says whether the tab in view is working, and stops or restarts it. */
export class StatusLine {
  private readonly text = element('span', { role: 'status' });
  private readonly clock = element('span', { 'aria-hidden': 'true' });
  private readonly action = button({}, () => this.act());
  readonly element = element('div', { class: 'status' }, this.text, this.clock, this.action);
  private ticker: ReturnType<typeof setInterval> | undefined;

  constructor(private readonly answers: () => readonly Progress[]) {}

  update(): void {
    const state = this.state();
    if (state === this.element.dataset.state) return;
    this.element.dataset.state = state;
    this.text.textContent = { running: 'Running', stopped: 'Stopped', error: 'Error', done: 'Up to date' }[
      state
    ];
    this.action.textContent = state === 'stopped' ? 'Run again' : 'Stop';
    this.action.ariaDisabled = `${state !== 'running' && state !== 'stopped'}`;
    clearInterval(this.ticker);
    this.clock.textContent = '';
    if (state !== 'running') return;
    const start = performance.now();
    const tick = (): string =>
      (this.clock.textContent = `${Math.round((performance.now() - start) / 1000)} s`);
    this.ticker = setInterval(tick, 1000);
  }

  private state(): 'running' | 'stopped' | 'error' | 'done' {
    const answers = this.answers();
    if (answers.some(({ phase }) => phase === 'running')) return 'running';
    if (answers.some(({ phase }) => phase === 'stopped')) return 'stopped';
    return answers.some(({ failure }) => failure) ? 'error' : 'done';
  }

  private act(): void {
    const action = this.state() === 'running' ? 'stop' : 'resume';
    for (const answer of this.answers()) answer[action]();
  }
}
