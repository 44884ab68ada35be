import { explain as explainTest } from '../../analysis/explain/explain.js';
import { explainPresentation } from '../../report/explain-report.js';
import { explanationDot, explanationSvg } from '../../report/picture/draw-explanation.js';
import { printableName } from '../../report/printable.js';
import { chosenModels, MODEL_OPTIONS, modelQueries } from '../model-options.js';
import { printError } from '../terminal.js';
import { testCommand } from '../test-command.js';
import { checkPictureOptions, PICTURE_OPTIONS, writePictures } from '../write-pictures.js';

export const explain = testCommand({
  name: 'explain',
  summary: "Say why a model allows a test's outcome, or why it forbids it",
  options: {
    ...MODEL_OPTIONS,
    ...PICTURE_OPTIONS,
    reasons: { type: 'integer', min: 1, describe: 'How many reasons to give in full; by default 5' },
    versus: {
      type: 'string',
      value: 'MODEL',
      describe: 'A second model: say which check of one rejects the execution that the other allows',
    },
  },
  examples: [
    ['litmus/shapes/SB.litmus --model tso', 'An execution with the outcome, and the orders that it breaks'],
    ['litmus/shapes/MP+fences.litmus --model power --svg mp.svg', 'The cycle that forbids it, also drawn'],
    ['litmus/shapes/MP.litmus --model tso --versus pso', 'The check of tso that rejects what pso allows'],
  ],
  presentation: explainPresentation,
  queries(settings) {
    checkPictureOptions(settings);
    const { reasons } = settings;
    // --skip-check edits the first model alone, so that a model can be set against itself without a check.
    const [second] =
      settings.versus === undefined
        ? []
        : chosenModels({ ...settings, model: [settings.versus], relax: [], 'skip-check': [] });
    const versus = second?.options.model;
    return modelQueries(settings, (text, options) => explainTest(text, { ...options, reasons, versus })).map(
      (query) => (second ? { ...query, identity: `${query.identity} versus ${second.identity}` } : query),
    );
  },
  async afterTest(results, settings, { questions }) {
    for (const result of results) {
      const draw = async (format: string): Promise<string | undefined> =>
        format === 'svg' ? explanationSvg(result) : explanationDot(result);
      if (await writePictures(result, settings, questions, draw)) continue;
      printError(`${printableName(result.file)}: there is no execution to draw\n`);
    }
  },
});
