import type { Entry } from './report.js';
import { EXIT, type Status } from './result-record.js';
import type { Style } from './style.js';
import { counted, duration, grouped } from './words.js';

/** The worst comes first, and decides the exit code. */
const SEVERITY: readonly Status[] = ['badInput', 'failed', 'unknown'];

/** Counts entries, for the summary and the exit code. */
export class Tally {
  tests = 0;
  results = 0;
  /** Results that something was expected of. */
  expected = 0;
  private unmet = 0;
  private readonly verdicts = new Map<string, number>();
  private readonly statuses = new Set<Status>();

  /** Takes the entries of one test. */
  add(entries: readonly Entry[]): void {
    this.tests++;
    for (const { verdict, status, unmet } of entries) {
      this.results++;
      this.verdicts.set(verdict, (this.verdicts.get(verdict) ?? 0) + 1);
      this.statuses.add(status);
      if (unmet !== undefined) this.expected++;
      if (unmet?.length) this.unmet++;
    }
  }

  /** Takes an error that belongs to no result. */
  addFault(): void {
    this.statuses.add('badInput');
  }

  get exitCode(): number {
    return EXIT[SEVERITY.find((status) => this.statuses.has(status)) ?? 'ok'];
  }

  summary(style: Style, seconds?: number): string {
    const { tests, results, expected, unmet } = this;
    const verdicts = [...this.verdicts]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([verdict, count]) => {
        if (verdict === 'error') return style.red(counted(count, 'error'));
        return verdict === 'unknown'
          ? style.yellow(`${grouped(count)} unknown`)
          : `${grouped(count)} ${verdict}`;
      });
    const size = counted(tests, 'test') + (results === tests ? '' : `, ${counted(results, 'result')}`);
    const time = seconds === undefined ? '' : ` in ${duration(seconds)}`;
    const all = `${size}${time}${results > 0 ? `: ${verdicts.join(', ')}` : ''}.`;
    if (expected === 0) return all;
    const met = `${grouped(expected - unmet)} as expected`;
    const rest = expected < results ? `, ${grouped(results - expected)} not compared` : '';
    return `${all} ${unmet > 0 ? `${met}, ${style.red(`${grouped(unmet)} not`)}` : style.green(met)}${rest}.`;
  }
}
