import { describeFailure } from '../report/describe-failure.js';
import { didYouMean } from '../source/suggest.js';
import { failureOf } from '../suite/failure.js';
import { EXIT } from '../report/result-record.js';
import { WORKER_ARGUMENT } from '../suite/worker-messages.js';
import type { CommandTable } from './command.js';
import { usageError } from './options.js';
import { flushOutput, printError, errorStyle, print } from './terminal.js';

async function dispatch([name, ...rest]: readonly string[], commands: CommandTable): Promise<number> {
  if (name === '--version' || name === '-v' || name === '-version') {
    print(`${VERSION}\n`);
    return EXIT.ok;
  }
  if (name === undefined || ['help', '--help', '-h'].includes(name)) {
    if (rest.length > 0) return dispatch([rest[0], '--help'], commands);
    const { printOverview } = await import('./help.js');
    await printOverview(commands);
    return name === undefined ? EXIT.badInput : EXIT.ok;
  }
  if (name === '--get-yargs-completions') {
    const { completionsOf } = await import('./completions.js');
    for (const completion of await completionsOf(rest.slice(1), commands)) print(`${completion}\n`);
    return EXIT.ok;
  }
  const load = commands.get(name);
  if (load !== undefined) return (await load()).run(rest, commands);
  const hint = /[./\\]/.test(name) ? `; did you mean 'check ${name}'?` : didYouMean(name, commands.keys());
  throw usageError(`unknown command '${name}'${hint || "; 'fencepost --help' lists the commands"}`);
}

/** The entry of the main thread and of every worker. Says whether a command did its usual work. */
export async function runCommandLine(words: readonly string[], commands: CommandTable): Promise<boolean> {
  if (words[0] === WORKER_ARGUMENT) {
    const { serveWorker } = await import('../suite/serve-worker.js');
    await serveWorker(async ({ command, settings }) => (await commands.get(command)!()).queries!(settings));
    return false;
  }
  try {
    process.exitCode = await dispatch(words, commands);
    flushOutput();
  } catch (error) {
    printError(describeFailure(failureOf(error), undefined, errorStyle()));
    process.exitCode = EXIT.badInput;
  }
  const asksAboutIt = words.some((word) => /^--?(h|help|version|libdir)$/.test(word));
  return commands.has(words[0]) && !asksAboutIt && process.exitCode !== EXIT.badInput;
}
