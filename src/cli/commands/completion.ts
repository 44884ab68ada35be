import { EXIT } from '../../report/result-record.js';
import { command } from '../command.js';
import { usageError } from '../options.js';

export const completion = command(
  {
    name: 'completion',
    summary: 'Print a script that makes bash or zsh complete commands and options',
    operands: '[bash|zsh]',
    options: {},
    examples: [['>> ~/.bashrc', 'Complete in every new shell']],
  },
  async (_, [shell, ...rest]) => {
    if (rest.length > 0 || (shell !== undefined && shell !== 'bash' && shell !== 'zsh'))
      throw usageError(`completion takes bash or zsh, not '${[shell, ...rest].join(' ')}'`);
    // That is where yargs looks.
    if (shell !== undefined) Object.assign(process.env, { SHELL: shell, ZSH_NAME: shell });
    (await import('../help.js')).printCompletionScript();
    return EXIT.ok;
  },
);
