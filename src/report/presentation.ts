import type { Status } from './result-record.js';
import type { Style } from './style.js';

/** How the results of one command read. CSV, JUnit, HTML, the summary and `--expect` all come from this. */
export interface Presentation<R> {
  /** One word, such as `never` or `racy`. `Result:` comments use the same. */
  verdict(result: R): string;
  status(result: R): Exclude<Status, 'badInput'>;
  /**
   * For people: the results of one test, one for each model or system, as whole lines.
   * Their texts have been made printable.
   */
  text(results: readonly R[], style: Style): string;
}
