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

/** For results of several commands, each of which names its own. */
export function combinedPresentation<R extends { readonly command: string }>(
  presentations: ReadonlyMap<string, Presentation<never>>,
): Presentation<R> {
  const of = (command: string): Presentation<R> => presentations.get(command) as Presentation<R>;
  return {
    verdict: (result) => of(result.command).verdict(result),
    status: (result) => of(result.command).status(result),
    text: (results, style) =>
      [...new Set(results.map(({ command }) => command))]
        .map((name) =>
          of(name).text(
            results.filter(({ command }) => command === name),
            style,
          ),
        )
        .join('\n'),
  };
}
