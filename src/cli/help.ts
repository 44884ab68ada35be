import yargs, { type Argv } from 'yargs';
import type { CommandHelp, Option } from './options.js';
import { print } from './terminal.js';

const EXIT_CODES =
  'Exit codes: 0 answered and nothing wrong; 1 a race, violation, deadlock or unmet expectation; ' +
  '2 bad input; 3 an answer is unknown.';

function newParser(): Argv {
  return yargs([])
    .scriptName('fencepost')
    .locale('en')
    .version(false)
    .help('help', 'Show this help')
    .alias('help', 'h')
    .wrap(Math.min(110, process.stdout.columns || 100));
}

/** The word that stands for an option's value in the help. */
function placeholder({ type, value, implied }: Option): string {
  if (type === 'boolean') return '';
  const word = value ?? { list: 'A,B', integer: 'N', number: 'N', string: 'VALUE', strings: 'VALUE' }[type];
  return implied === undefined ? ` ${word}` : ` [${word}]`;
}

async function show(parser: Argv): Promise<void> {
  print(`${(await parser.getHelp()).replace(/\s*\[boolean\]/g, '')}\n`);
}

export async function printHelp(help: CommandHelp): Promise<void> {
  const { name, summary, operands, examples } = help;
  const parser = newParser();
  for (const [option, about] of Object.entries(help.options)) {
    const choices = about.choices ? `. One of ${about.choices.join(', ')}` : '';
    parser.option(option + placeholder(about), { describe: about.describe + choices, alias: about.alias });
  }
  await show(parser.usage(`Usage: $0 ${name} [options] ${operands ?? ''}\n\n${summary}`));
  print('\nExamples:\n');
  for (const [words, meaning] of examples)
    print(`  # ${meaning}\n  ${`fencepost ${name} ${words}`.trimEnd()}\n`);
}

export async function printOverview(
  commands: ReadonlyMap<string, () => Promise<CommandHelp>>,
): Promise<void> {
  const parser = newParser().version('version', 'Show the version', VERSION);
  for (const [name, load] of commands) parser.command(name, (await load()).summary);
  parser.usage('Usage: $0 COMMAND [options]\n\nA memory-model checker and litmus-test tool.');
  await show(parser.epilogue(`'fencepost COMMAND --help' has the options and examples.\n\n${EXIT_CODES}`));
}

export function printCompletionScript(): void {
  newParser().showCompletionScript();
}
