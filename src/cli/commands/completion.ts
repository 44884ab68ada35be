import { EXIT } from '../../report/result-record.js';
import { command } from '../command.js';

export const completion = command(
  {
    name: 'completion',
    summary: 'Print a script that makes bash or zsh complete commands and options',
    options: {},
    examples: [['>> ~/.bashrc', 'Complete in every new shell']],
  },
  async () => {
    (await import('../help.js')).printCompletionScript();
    return EXIT.ok;
  },
);
