import type { VerifyResult } from '../../analysis/results.js';
import { verify as verifyTest } from '../../analysis/verify/verify.js';
import { sentenceOf, VERIFY_PRESENTATION } from '../../report/verify-report.js';
import { MODEL_OPTIONS, modelQueries } from '../model-options.js';
import { ALL_EXECUTIONS } from '../verdict-options.js';
import { PART } from '../search-parts.js';
import { testCommand } from '../test-command.js';
import { witnessPicture, writeWitness, type TitledWitness } from '../witness-pictures.js';
import { checkPictureOptions, PICTURE_OPTIONS } from '../write-pictures.js';

const toDraw = ({ counterexample }: VerifyResult): TitledWitness | undefined =>
  counterexample && { ...counterexample, title: sentenceOf(counterexample) };

export const verify = testCommand({
  name: 'verify',
  summary: 'Check assertions, the final condition and termination in every execution',
  options: {
    ...MODEL_OPTIONS,
    fairness: { type: 'boolean', describe: 'Also ask, under sc, whether a thread can starve' },
    ...ALL_EXECUTIONS,
    ...PART,
    ...PICTURE_OPTIONS,
  },
  examples: [
    ['litmus/locks/lock-ticket.litmus --model power', 'Prove a lock correct on a weak machine'],
    ['litmus/locks/peterson.litmus --model tso', 'A violation, with the access that was reordered'],
    ['litmus/barriers/barrier-twice.litmus', 'A deadlock, with who waits for what'],
    ['litmus/fairness/starving-test-and-set.litmus --fairness', 'A thread that never gets the lock'],
  ],
  presentation: VERIFY_PRESENTATION,
  queries(settings) {
    checkPictureOptions(settings);
    return modelQueries(settings, (text, options) =>
      verifyTest(text, {
        ...options,
        fairness: settings.fairness,
        allExecutions: settings['all-executions'],
      }),
    );
  },
  async afterTest(results, settings, { questions }) {
    for (const result of results) await writeWitness(result, settings, questions, toDraw(result));
  },
  async explain(result) {
    const found = toDraw(result);
    return found && { svg: await witnessPicture('svg', found) };
  },
});
