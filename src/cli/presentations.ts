import type { Presentation } from '../report/presentation.js';
import { COMMANDS } from './command-table.js';
import { usageError } from './options.js';

/** Presents each result as the command that it names would. */
export async function presentationOfAll(commands: Iterable<string>): Promise<Presentation<never>> {
  const presentations = new Map<string, Presentation<never>>();
  for (const name of commands) {
    const { presentation } = (await COMMANDS.get(name)?.()) ?? {};
    if (presentation === undefined) throw usageError(`'${name}' is no command that gives results`);
    presentations.set(name, presentation);
  }
  const commandOf = (result: never): string => (result as { command: string }).command;
  return {
    verdict: (result) => presentations.get(commandOf(result))!.verdict(result),
    status: (result) => presentations.get(commandOf(result))!.status(result),
    text: (results, style) =>
      [...new Set(results.map(commandOf))]
        .map((name) =>
          presentations.get(name)!.text(
            results.filter((result) => commandOf(result) === name),
            style,
          ),
        )
        .join('\n'),
  };
}
