import { listModels } from '../../models/shipped-models.js';
import { jsonLine } from '../../report/json-report.js';
import { EXIT } from '../../report/result-record.js';
import { textTable } from '../../report/table.js';
import { command } from '../command.js';
import { shippedText } from '../find-model.js';
import { usageError } from '../options.js';
import { outputStyle, print } from '../terminal.js';

export const models = command(
  {
    name: 'models',
    summary: 'List the shipped models, or print the text of one',
    operands: '[NAME]',
    options: {
      format: { type: 'string', alias: 'f', choices: ['text', 'json'], describe: 'How to print the list' },
    },
    examples: [
      ['', 'Every shipped model'],
      ['tso > mine.cat', 'Start a model of your own from tso'],
    ],
  },
  ({ format }, operands) => {
    if (operands.length > 1) throw usageError('models takes at most one name');
    const { bold } = outputStyle();
    if (operands.length > 0) print(shippedText(operands[0]));
    else if (format === 'json') print(listModels().map(jsonLine).join(''));
    else print(textTable(listModels().map(({ name, title }) => [bold(name), title])));
    return EXIT.ok;
  },
);
