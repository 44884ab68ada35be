import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { jsonLine } from '../../report/json-report.js';
import { printableName } from '../../report/printable.js';
import { EXIT } from '../../report/result-record.js';
import { textTable } from '../../report/table.js';
import { bundledFolder } from '../bundled-test.js';
import { command } from '../command.js';
import { usageError } from '../options.js';
import { errorStyle, outputStyle, print, printError } from '../terminal.js';

interface Example {
  /** As the other commands take it. */
  readonly name: string;
  readonly lesson: string;
  readonly file: string;
}

export const examples = command(
  {
    name: 'examples',
    summary: 'List the bundled tests, each with its lesson',
    operands: '[WORD...]',
    options: {
      format: { type: 'string', alias: 'f', choices: ['text', 'json'], describe: 'How to print the list' },
    },
    examples: [
      ['', 'Every bundled test'],
      ['locks/', 'Those of one folder'],
      ['acquire release', 'Those with both words in the name or the lesson'],
    ],
  },
  ({ format }, words) => {
    const all = bundledExamples();
    const found = all.filter(({ name, lesson }) =>
      words.every((word) => `litmus/${name} ${lesson}`.toLowerCase().includes(word.toLowerCase())),
    );
    if (found.length === 0) {
      const folders = [...new Set(all.map(({ file }) => file.split(/[\\/]/).at(-2)))].join(', ');
      throw usageError(
        `no bundled test has '${printableName(words.join("' and '"))}'; the folders are ${folders}`,
      );
    }
    const { bold } = outputStyle();
    if (format === 'json') print(found.map(jsonLine).join(''));
    else {
      print(textTable(found.map(({ name, lesson }) => [bold(name), lesson])));
      printError(errorStyle().dim(`Other commands take these names. The files are in ${bundledFolder()}\n`));
    }
    return EXIT.ok;
  },
);

function bundledExamples(): Example[] {
  const root = bundledFolder();
  const within = (folder: string): string[] =>
    readdirSync(folder)
      .filter((name) => !name.startsWith('.'))
      .sort((a, b) => (a.replace(/\.\w+$/, '') < b.replace(/\.\w+$/, '') ? -1 : 1));
  return within(root).flatMap((folder) =>
    within(join(root, folder)).map((entry) => {
      const file = join(root, folder, entry);
      const name = `${folder}/${entry.replace(/\.litmus$/, '')}`;
      return { name, lesson: lessonOf(readFileSync(file, 'utf8')), file };
    }),
  );
}

/** A bundled test opens with a comment, which says what it shows and then gives its `Result:` lines. */
function lessonOf(text: string): string {
  const [, block, lines] = /\(\*([^]*?)\*\)|((?:^\/\/.*\n)+)/m.exec(text) ?? [];
  return (block ?? lines ?? '')
    .replace(/^\/\//gm, '')
    .replace(/Result:[^]*/, '')
    .replace(/\s+/g, ' ')
    .trim();
}
