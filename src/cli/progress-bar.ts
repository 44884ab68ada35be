import { duration, grouped } from '../report/words.js';
import { now } from '../suite/answer.js';
import { isTerminal, showStatusLine, writeError } from './terminal.js';

const WIDTH = 20;
/** Seconds before the bar first shows, and between two drawings. */
const DELAY = 0.4;
const INTERVAL = 0.1;
/** In a log, the time between lines doubles up to this many seconds. */
const LONGEST_SILENCE = 60;
const [DAY, YEAR] = [86_400, 365 * 86_400];

/** A share from 0 to 1. It is rounded down, and a small one keeps its first digit. */
export function percentage(share: number): string {
  const percent = 100 * share;
  if (percent >= 1 || percent === 0) return `${Math.floor(percent)}%`;
  const places = Math.min(20, Math.ceil(-Math.log10(percent)));
  return `${(Math.floor(percent * 10 ** places) / 10 ** places).toFixed(places)}%`;
}

function timeLeft(seconds: number): string {
  if (seconds > YEAR) return 'more than a year left';
  return `about ${seconds > 2 * DAY ? `${Math.round(seconds / DAY)} days` : duration(Math.ceil(seconds))} left`;
}

/** Shows on standard error how far a run has come: as a bar on a terminal, or if `logs` is set, as lines. */
export class ProgressBar {
  private readonly start = now();
  private due = this.start + DELAY;
  private shown = false;

  /** `kept` of the tests were done by an earlier run, and say nothing about the pace. */
  constructor(
    private readonly total: number,
    private readonly kept = 0,
    private readonly logs = false,
  ) {}

  show(done: number): void {
    if (now() < this.due) return;
    const draws = isTerminal(2) && process.env.TERM !== 'dumb';
    const { total, kept } = this;
    const elapsed = now() - this.start;
    this.due = now() + (draws ? INTERVAL : Math.min(elapsed, LONGEST_SILENCE));
    const count = total > 1 ? ` ${grouped(Math.floor(done))}/${grouped(total)}` : '';
    const time =
      done > kept
        ? timeLeft((elapsed * (total - done)) / (done - kept))
        : `${duration(Math.floor(elapsed))} so far`;
    const text = `${percentage(done / total)}${count}, ${time.replace('.00', '')}`;
    this.shown = draws;
    if (draws)
      showStatusLine(`[${'#'.repeat(Math.floor((WIDTH * done) / total)).padEnd(WIDTH, '-')}] ${text}`);
    else if (this.logs) writeError(`Progress: ${text}\n`);
  }

  clear(): void {
    if (this.shown) showStatusLine('');
  }
}
