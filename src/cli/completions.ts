import { readdirSync } from 'node:fs';
import { listModels } from '../models/shipped-models.js';
import type { CommandTable } from './command.js';

/** What a shell offers for the last of `words`. Where there is nothing, it offers files. */
export async function completionsOf(words: readonly string[], commands: CommandTable): Promise<string[]> {
  const last = words.at(-1) ?? '';
  return (await candidates(words.slice(0, -1), last, commands)).filter((word) => word.startsWith(last));
}

async function candidates(
  [name, ...before]: readonly string[],
  last: string,
  commands: CommandTable,
): Promise<readonly string[]> {
  if (name === undefined || name === 'help')
    return last[0] === '-' ? ['--help', '--version'] : [...commands.keys()];
  const options = Object.entries((await commands.get(name)?.())?.options ?? {});
  if (last[0] === '-') return [...options.map(([option]) => `--${option}`), '--help'];
  const [option, about] =
    options.find(([long, { alias }]) => [`--${long}`, `-${alias}`].includes(before.at(-1)!)) ?? [];
  const wantsModel = name === 'models' ? option === undefined : option === 'model' || option === 'models';
  const choices = wantsModel
    ? [...listModels().map((model) => model.name), ...ownModels()]
    : (about?.choices ?? []);
  const chosen = about?.type === 'list' ? last.slice(0, last.lastIndexOf(',') + 1) : '';
  return choices.map((choice) => chosen + choice);
}

/** The shell expands what it is offered, so a name such as `$(command).cat` is left out. */
const ownModels = (): string[] => readdirSync('.').filter((file) => /^[\p{L}\d_+.-]+\.cat$/u.test(file));
