import { existsSync, readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { dirname, isAbsolute, join, parse, sep } from 'node:path';
import type { Failure } from '../report/result-record.js';
import { errorAt, InputError } from '../source/input-error.js';
import { LIMITS } from '../source/limits.js';
import { Source } from '../source/source.js';
import { didYouMean } from '../source/suggest.js';
import { failureOf } from './failure.js';
import type { Compiler } from './clang/compile.js';
import { fileError, readText } from './read-text.js';

export interface TestFile {
  /** The name that results give. Also the path, unless `text` is present. */
  readonly file: string;
  /** For what can be read only once, such as standard input. */
  readonly text?: string;
  /** Why the name gives no test. It is reported in its turn, and the rest of the suite still runs. */
  readonly failure?: Failure;
  /** Present for a C or C++ program. It may have been compiled already. */
  readonly compiler?: Compiler;
  readonly compiled?: { readonly ir: string; readonly seconds: number };
}

/** A list has a line for each test, so it may be far longer than one. */
const LIST_SIZE = 50 * LIMITS.fileSize;
const ENTRY = /^[ \t]*([^#\s].*)/gm;
/** Of one list or directory, by way of others. */
const MOST_VISITS = 100;

/**
 * The tests that files, directories, globs, `@list` files and `-` stand for, in order.
 * `fallback` may give another path for a name that is no file.
 */
export async function findTests(
  operands: readonly string[],
  fallback?: (name: string) => string | undefined,
): Promise<TestFile[]> {
  const tests: TestFile[] = [];
  const openLists: string[] = [];
  const refuse = (file: string, error: unknown): void => {
    const located = error instanceof InputError && error.location !== undefined;
    tests.push({ file, failure: failureOf(located ? error : fileError(error)) });
  };

  // Lists or links that each name the next twice would multiply for ever.
  const visits = new Map<string, number>();
  function mayVisit(path: string, identity: string): boolean {
    const count = (visits.get(identity) ?? 0) + 1;
    visits.set(identity, count);
    if (count === MOST_VISITS + 1)
      refuse(path, new InputError('limit', `lists or links lead here more than ${MOST_VISITS} times`));
    return count <= MOST_VISITS;
  }

  function addPath(path: string, stats: Stats): void {
    if (stats.isFile()) tests.push({ file: path });
    else if (!stats.isDirectory()) tests.push({ file: path, text: readText(path) });
    else {
      const before = tests.length;
      addDirectory(path, []);
      if (tests.length === before) throw new InputError('invalid', 'this directory holds no .litmus file');
    }
  }

  function addDirectory(path: string, ancestors: readonly string[]): void {
    const real = realpathSync(path);
    if (ancestors.includes(real))
      throw new InputError('invalid', 'this symbolic link leads back to a directory above it');
    if (ancestors.length > 0 && !mayVisit(path, real)) return;
    const entries = readdirSync(path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    const prefix = path.endsWith('/') || path.endsWith(sep) ? path : path + sep;
    for (const entry of entries) {
      if (entry.name[0] === '.' || entry.name === 'node_modules') continue;
      const file = prefix + entry.name;
      const isTest = /\.litmus$/i.test(entry.name);
      try {
        const target = entry.isSymbolicLink() ? statSync(file, { throwIfNoEntry: isTest }) : entry;
        if (target?.isDirectory()) addDirectory(file, [...ancestors, real]);
        else if (isTest && target?.isFile()) tests.push({ file });
      } catch (error) {
        refuse(file, error);
      }
    }
  }

  /** As in herd7, names are relative to the list, and `#` starts a comment. */
  async function addList(path: string): Promise<void> {
    const source = new Source(path, readText(path, LIST_SIZE));
    if (source.text.search(ENTRY) < 0) throw new InputError('invalid', 'this list names no test');
    openLists.push(path === '-' ? path : identityOf(path));
    for (const { 1: name, index } of source.text.matchAll(ENTRY)) {
      const entry = name.trimEnd().replace(/^"(.*)"$/, '$1');
      const isList = entry[0] === '@';
      const spellings = [entry, ...(isList ? [entry.slice(1)] : []), entry.replaceAll('\\', '/')];
      const beside = spellings.map((spelling) =>
        isAbsolute(spelling) ? spelling : join(dirname(path), spelling),
      );
      // `find tests > lists/all` writes names that are relative to the working directory.
      const found =
        [...beside, ...spellings].find((candidate) => existsSync(candidate)) ?? beside[isList ? 1 : 0];
      if (!isList && !isListName(found)) await add(found);
      else if (openLists.includes(identityOf(found))) {
        refuse(path, errorAt(source, index, 'invalid', `the list '${entry}' names itself`));
      } else if (openLists.length >= LIMITS.includeDepth) {
        refuse(
          path,
          errorAt(source, index, 'limit', `lists are nested more than ${LIMITS.includeDepth} deep`),
        );
      } else if (mayVisit(found, identityOf(found)))
        await addList(found).catch((error) => refuse(found, error));
    }
    openLists.pop();
  }

  async function addMissing(name: string): Promise<void> {
    const other = fallback?.(name);
    if (other !== undefined) return addPath(other, statSync(other));
    if (!/[*?[{]/.test(name))
      throw new InputError('invalid', `no such file or directory${nearestFile(name)}`);
    const { glob } = await import('tinyglobby');
    const pattern = sep === '\\' ? name.replaceAll('\\', '/') : name;
    const matches = await glob(pattern, {
      absolute: isAbsolute(name),
      onlyFiles: false,
      expandDirectories: false,
    });
    // `**` matches a directory and also what it holds.
    const wanted = matches.filter((match) => !(name.includes('**') && match.endsWith('/')));
    if (wanted.length === 0) throw new InputError('invalid', 'no file has this name or matches this pattern');
    for (const match of wanted.sort()) addPath(match, statSync(match));
  }

  async function add(name: string): Promise<void> {
    try {
      const stats = name === '-' ? undefined : statSync(name, { throwIfNoEntry: false });
      if (name === '-') tests.push({ file: '<stdin>', text: readText('-') });
      else if (stats?.isFile() && isListName(name)) await addList(name);
      else if (stats) addPath(name, stats);
      else if (name[0] === '@') await addList(name.slice(1));
      else await addMissing(name);
    } catch (error) {
      refuse(name === '-' ? '<stdin>' : name, error);
    }
  }

  for (const operand of operands) await add(operand);
  return tests;
}

/** diy7 writes lists with names like `@all`. */
const isListName = (path: string): boolean => /(^|[\\/])@[^\\/]*$/.test(path) && !/\.litmus$/i.test(path);

function identityOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

function nearestFile(path: string): string {
  try {
    const prefix = /^(.*[\\/])?/s.exec(path)![0];
    const siblings = readdirSync(dirname(path));
    const name = path.slice(prefix.length);
    // With the extension counted in, any two short names would seem alike.
    const near = siblings.filter((other) => didYouMean(parse(name).name, [parse(other).name]) !== '');
    const exact = `${name}.litmus`;
    const hint = siblings.includes(exact) ? didYouMean(exact, [exact]) : didYouMean(name, near);
    return hint.replace("'", () => `'${prefix}`);
  } catch {
    return '';
  }
}
