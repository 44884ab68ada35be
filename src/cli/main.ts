import { describeFailure } from '../report/describe-failure.js';
import { didYouMean } from '../source/suggest.js';
import { failureOf } from '../suite/answer.js';
import { EXIT } from '../report/result-record.js';
import { WORKER_ARGUMENT } from '../suite/worker-messages.js';
import { COMMANDS } from './command-table.js';
import { usageError } from './options.js';
import { flushOutput, printError, errorStyle, print } from './terminal.js';

async function dispatch([name, ...rest]: readonly string[]): Promise<number> {
  if (name === '--version' || name === '-v' || name === '-version') {
    print(`${VERSION}\n`);
    return EXIT.ok;
  }
  if (name === undefined || ['help', '--help', '-h'].includes(name)) {
    if (rest.length > 0) return dispatch([rest[0], '--help']);
    const { printOverview } = await import('./help.js');
    await printOverview();
    return name === undefined ? EXIT.badInput : EXIT.ok;
  }
  if (name === '--get-yargs-completions') {
    const { completionsOf } = await import('./completions.js');
    for (const completion of await completionsOf(rest.slice(1))) print(`${completion}\n`);
    return EXIT.ok;
  }
  const load = COMMANDS.get(name);
  if (load !== undefined) return (await load()).run(rest);
  const hint = /[./\\]/.test(name) ? `; did you mean 'check ${name}'?` : didYouMean(name, COMMANDS.keys());
  throw usageError(`unknown command '${name}'${hint || "; 'fencepost --help' lists the commands"}`);
}

/** The entry of the main thread and of every worker. Says whether a command did its usual work. */
export async function main(words: readonly string[]): Promise<boolean> {
  if (words[0] === WORKER_ARGUMENT) {
    const { serveWorker } = await import('../suite/serve-worker.js');
    await serveWorker(async ({ command, settings }) => (await COMMANDS.get(command)!()).variants!(settings));
    return false;
  }
  try {
    process.exitCode = await dispatch(words);
    flushOutput();
  } catch (error) {
    printError(describeFailure(failureOf(error), undefined, errorStyle()));
    process.exitCode = EXIT.badInput;
  }
  const asksAboutIt = words.some((word) => /^--?(h|help|version|libdir)$/.test(word));
  return COMMANDS.has(words[0]) && !asksAboutIt && process.exitCode !== EXIT.badInput;
}
