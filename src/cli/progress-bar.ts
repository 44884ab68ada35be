import { duration, grouped } from '../report/words.js';
import { now } from '../suite/answer.js';
import { isTerminal, showStatusLine } from './terminal.js';

const WIDTH = 20;
/** Seconds before the bar first shows, and between two drawings. */
const DELAY = 0.4;
const INTERVAL = 0.1;

/** Shows on standard error, if that is a terminal, how far a run has come. */
export class ProgressBar {
  private readonly start = now();
  private due = this.start + DELAY;
  private shown = false;

  /** `kept` of the tests were done by an earlier run, and say nothing about the pace. */
  constructor(
    private readonly total: number,
    private readonly kept = 0,
  ) {}

  show(done: number): void {
    if (now() < this.due || !isTerminal(2) || process.env.TERM === 'dumb') return;
    this.due = now() + INTERVAL;
    this.shown = true;
    const { total, kept } = this;
    const elapsed = now() - this.start;
    const bar = '#'.repeat(Math.floor((WIDTH * done) / total)).padEnd(WIDTH, '-');
    const count = total > 1 ? ` ${grouped(Math.floor(done))}/${grouped(total)}` : '';
    const left = Math.ceil((elapsed * (total - done)) / (done - kept));
    const time = done > kept ? `about ${duration(left)} left` : `${duration(Math.floor(elapsed))} so far`;
    showStatusLine(`[${bar}] ${Math.floor((100 * done) / total)}%${count}, ${time.replace('.00', '')}`);
  }

  clear(): void {
    if (this.shown) showStatusLine('');
  }
}
