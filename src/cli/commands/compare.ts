import { compare as compareModels } from '../../analysis/check/compare.js';
import {
  COMPARE_PRESENTATION,
  compareCsv,
  compareMarkdown,
  compareText,
  type Cell,
} from '../../report/compare-report.js';
import { chosenModels, MODEL_OPTIONS } from '../model-options.js';
import { testCommand } from '../test-command.js';

export const compare = testCommand({
  name: 'compare',
  summary: 'Print a table of tests against models',
  options: {
    models: {
      type: 'list',
      describe: 'The columns, such as sc,tso,my.cat; by default, every model that fits',
    },
    ...MODEL_OPTIONS,
  },
  examples: [
    ['MP', "One test under every model, with the states that each adds to SC's"],
    ['litmus/shapes --models sc,tso,power --format markdown', 'A table for a paper or a wiki'],
    ['SB MP LB --models tso --relax WR,WW', 'A shipped model beside one of your own'],
  ],
  presentation: COMPARE_PRESENTATION,
  formats: { text: compareText, markdown: compareMarkdown, csv: compareCsv },
  queries(settings) {
    const names = [...(settings.models ?? []), ...(settings.model ?? [])];
    const chosen = chosenModels({ ...settings, model: names.length > 0 ? names : undefined });
    const { model, unroll, timeout } = chosen[0].options;
    const models = model === undefined ? undefined : chosen.map(({ options }) => options.model!);
    const ask = ({ file, text }: { file: string; text: string }): Cell[] => {
      const { results, refused } = compareModels(text, { file, models, unroll, timeout });
      const { test } = results[0];
      const cells = [
        ...results,
        ...refused.map(({ model, reason }): Cell => ({ file, test, model, verdict: 'refused', reason })),
      ];
      const column = (cell: Cell): number => chosen.findIndex(({ name }) => name === cell.model);
      return cells.sort((a, b) => column(a) - column(b));
    };
    return [{ identity: chosen.map(({ identity }) => identity).join(), ask }];
  },
});
