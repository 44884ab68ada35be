import { check as checkTest } from '../../analysis/check/check.js';
import type { CheckResult } from '../../analysis/results.js';
import { checkPart, joinParts, type CheckPart } from '../../analysis/check/split-check.js';
import { CHECK_PRESENTATION } from '../../report/check-report.js';
import type { Format } from '../../report/report.js';
import { PLAIN } from '../../report/style.js';
import type { Query } from '../../suite/query.js';
import { chosenModels, MODEL_OPTIONS } from '../model-options.js';
import { PART } from '../search-parts.js';
import { testCommand } from '../test-command.js';

const herdFormat: Format = async () => {
  const { herdLog } = await import('../../report/herd-log.js');
  return {
    add: (entries) =>
      entries
        .map(({ record, seconds }) => (record.error ? '' : herdLog(record as never, { seconds })))
        .join(''),
  };
};

export const check = testCommand({
  name: 'check',
  summary: "Say whether a test's outcome is allowed, and list every final state",
  options: {
    ...MODEL_OPTIONS,
    'verdict-only': { type: 'boolean', describe: 'Stop once the verdict is known, and list no states' },
    ...PART,
  },
  examples: [
    ['SB --model tso', 'A bundled test under total store order'],
    ['MP.litmus --model sc --model my.cat', 'One test under two models'],
    ['MP.litmus --relax WR,WW', 'Under a model that relaxes two orders'],
    ['tests/ --conf linux-kernel.cfg --expect', 'Kernel tests against their Result: comments'],
    [
      'tests/ --timeout 60 --output results.jsonl --resume',
      'A long run that may be stopped and taken up again',
    ],
  ],
  presentation: CHECK_PRESENTATION,
  formats: { herd: herdFormat },
  queries: (settings) =>
    chosenModels(settings).map(({ name, identity, options }): Query<CheckResult> => {
      const verdictOnly = settings['verdict-only'];
      return {
        name,
        identity,
        ask: ({ file, text }) => checkTest(text, { ...options, file, verdictOnly }),
        split: verdictOnly
          ? undefined
          : {
              ask: ({ file, text }, part) => checkPart(text, { ...options, file }, part),
              join: ({ file, text }, parts) => joinParts(text, { ...options, file }, parts as CheckPart[]),
            },
      };
    }),
  async explain(_, { file, text }, settings, query) {
    const { explain } = await import('../../analysis/explain/explain.js');
    const { explainPresentation } = await import('../../report/explain-report.js');
    const { explanationSvg } = await import('../../report/picture/draw-explanation.js');
    const result = explain(text, { ...chosenModels(settings)[query].options, file });
    return { text: explainPresentation.text([result], PLAIN), svg: await explanationSvg(result) };
  },
});
