import type { NamedText } from '../../models/model-options.js';
import { combinedPresentation } from '../../report/presentation.js';
import { SC_WITH_FAIRNESS, subjectOf, type TestResult } from '../../report/result-record.js';
import { resultComments } from '../../suite/result-comments.js';
import type { Query } from '../../suite/query.js';
import type { Command } from '../command.js';
import { chosenModels, MODEL_OPTIONS, type ModelSettings } from '../model-options.js';
import { usageError } from '../options.js';
import { testCommand } from '../test-command.js';
import { check } from './check.js';
import { races } from './races.js';
import { tm } from './tm.js';
import { verify } from './verify.js';

type Answered = TestResult & { readonly command: string };

const NAMEABLE = new Map([check, races, verify, tm].map((command) => [command.name, command]));

/** The settings under which a command answers for the model or system that a comment names, if it names one. */
function settingsFor({ name }: Command, subject: string | undefined, settings: ModelSettings): object {
  const { timeout, unroll } = settings;
  if (name === 'tm') return { timeout, system: subject && [subject] };
  if (name === 'verify' && subject === SC_WITH_FAIRNESS) return { timeout, unroll, fairness: true };
  return subject === undefined ? settings : { timeout, unroll, model: [subject] };
}

export const test = testCommand({
  name: 'test',
  summary: "Run what each test's Result: comments ask for, and compare",
  options: {
    ...MODEL_OPTIONS,
    model: { ...MODEL_OPTIONS.model, describe: 'The model for comments that name none' },
  },
  examples: [
    ['litmus', 'Every bundled program, by the commands and models that its comments name'],
    [
      'litmus-tests/ --conf linux-kernel.cfg --output report.xml',
      'Kernel tests, with a report for a CI server',
    ],
  ],
  defaults: { expect: 'comments' },
  presentation: combinedPresentation<Answered>(
    new Map([...NAMEABLE].map(([name, command]) => [name, command.presentation!])),
  ),
  queries(settings) {
    const made = new Map<string, readonly Query<unknown>[]>();
    function queriesFor(name: string, subject: string | undefined): readonly Query<unknown>[] {
      const [command, key] = [NAMEABLE.get(name)!, `${name} ${subject}`];
      if (!made.has(key)) made.set(key, command.queries!(settingsFor(command, subject, settings)));
      return made.get(key)!;
    }
    function ask(loaded: NamedText): Answered[] {
      const comments = resultComments(loaded);
      if (comments.length === 0) throw usageError('this test has no Result: comment');
      const results: Answered[] = [];
      const unnamedFirst = comments.sort(
        (a, b) => Number(a.subject !== undefined) - Number(b.subject !== undefined),
      );
      for (const { command, subject } of unnamedFirst) {
        const own = results.filter((result) => result.command === command);
        if (own.some((result) => subject === undefined || subjectOf(result) === subject)) continue;
        const answers = queriesFor(command, subject).flatMap((query) => query.ask(loaded)) as TestResult[];
        results.push(...answers.map((answer) => ({ command, ...answer })));
      }
      return results;
    }
    return [
      {
        identity: chosenModels(settings)
          .map(({ identity }) => identity)
          .join(),
        ask,
      },
    ];
  },
  async explain(result, loaded, settings) {
    const command = NAMEABLE.get(result.command)!;
    const chosen = chosenModels(settings).findIndex(({ name }) => name === result.model);
    const subject = chosen < 0 ? subjectOf(result) : undefined;
    return command.explain?.(
      result as never,
      loaded,
      settingsFor(command, subject, settings) as never,
      Math.max(0, chosen),
    );
  },
});
