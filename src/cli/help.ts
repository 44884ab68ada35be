import yargs, { type Argv } from 'yargs';
import { COMMANDS } from './command-table.js';
import type { CommandHelp } from './command.js';
import type { Option } from './options.js';
import { print } from './terminal.js';

const EXIT_CODES =
  'Exit codes: 0 answered and nothing wrong; 1 a race, violation, deadlock or unmet expectation; ' +
  '2 bad input; 3 an answer is unknown.';

const YARGS_TYPES: Record<Option['type'], 'boolean' | 'string' | 'number'> = {
  boolean: 'boolean',
  string: 'string',
  strings: 'string',
  list: 'string',
  integer: 'number',
  number: 'number',
};

function newParser(): Argv {
  return yargs([])
    .scriptName('fencepost')
    .locale('en')
    .version(false)
    .help('help', 'Show this help')
    .alias('help', 'h')
    .wrap(Math.min(110, process.stdout.columns || 100));
}

function withOptions(parser: Argv, { options }: CommandHelp): Argv {
  for (const [name, { type, describe, alias, choices }] of Object.entries(options)) {
    parser.option(name, { type: YARGS_TYPES[type], describe, alias, choices });
  }
  return parser;
}

/** The word that stands for an option's value in the help. */
function placeholder({ type, value, implied }: Option): string {
  if (type === 'boolean') return '';
  const word = value ?? { list: 'A,B', integer: 'N', number: 'N', string: 'VALUE', strings: 'VALUE' }[type];
  return implied === undefined ? ` ${word}` : ` [${word}]`;
}

async function withCommands(parser: Argv): Promise<Argv> {
  for (const [name, load] of COMMANDS) {
    const help = await load();
    parser.command(name, help.summary, (inner) => withOptions(inner, help));
  }
  return parser.version('version', 'Show the version', VERSION);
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

export async function printOverview(): Promise<void> {
  const parser = await withCommands(newParser());
  parser.usage('Usage: $0 COMMAND [options]\n\nA memory-model checker and litmus-test tool.');
  await show(parser.epilogue(`'fencepost COMMAND --help' has the options and examples.\n\n${EXIT_CODES}`));
}

/** What a shell offers after `words`, of which the first is the program and the last is unfinished. */
export async function printCompletions(words: readonly string[]): Promise<void> {
  const parser = await withCommands(newParser());
  for (const completion of await parser.getCompletion(words.slice(1))) print(`${completion}\n`);
}

export function printCompletionScript(): void {
  newParser().showCompletionScript();
}
