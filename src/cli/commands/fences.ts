import { fences as findFences } from '../../analysis/fences/fences.js';
import { fencesPresentation } from '../../report/fences-report.js';
import { printableName } from '../../report/printable.js';
import { holdsData, replaceFile } from '../../suite/output-file.js';
import { MODEL_OPTIONS, modelQueries } from '../model-options.js';
import { usageError } from '../options.js';
import { resultPath } from '../result-path.js';
import { printError } from '../terminal.js';
import { testCommand } from '../test-command.js';

export const fences = testCommand({
  name: 'fences',
  summary: 'Find the fewest and lightest fences that make a test right',
  options: {
    ...MODEL_OPTIONS,
    sc: { type: 'boolean', describe: 'Remove every outcome that sequential consistency lacks' },
    output: {
      type: 'string',
      alias: 'o',
      value: 'FILE',
      describe: 'Write the repaired test to this file; for several results, to this folder',
    },
    force: { type: 'boolean', describe: 'Overwrite --output' },
  },
  examples: [
    ['litmus/shapes/SB.litmus --model tso', 'The fences that forbid the outcome, as a diff'],
    ['litmus/locks/peterson.litmus --model pso --output fixed.litmus', 'The same, and the repaired test'],
  ],
  presentation: fencesPresentation,
  queries(settings) {
    const { sc, output } = settings;
    if (output === '' || output === '-') throw usageError('--output takes the name of a file');
    return modelQueries(settings, (text, options) => findFences(text, { ...options, sc }));
  },
  afterTest(results, { output, force }, { questions }) {
    if (output === undefined) return;
    for (const result of results) {
      const { repaired } = result;
      if (repaired === undefined) {
        const why = result.dialect === 'LLVM' ? 'a C or C++ program is not edited, so ' : '';
        printError(`${printableName(result.file)}: ${why}there is no repaired test to write\n`);
        continue;
      }
      const path = resultPath(output, questions > 1, result, 'litmus');
      if (!force && holdsData(path)) throw usageError(`${path} exists; --force overwrites it`);
      replaceFile(path, (write) => write(repaired));
      if (result.verdict !== 'unknown') continue;
      printError(`${printableName(path)}: the search was cut, so this test is not known to be right\n`);
    }
  },
});
