import { readdirSync, realpathSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { InputError } from '../../source/input-error.js';
import { runProgram } from './run-program.js';

/** Earlier versions write pointers with types, and casts between them hide what a variable is used for. */
const OLDEST = 15;

const HOW_TO_GET =
  `install clang ${OLDEST} or later ('apt install clang-16', 'dnf install clang' or 'brew install llvm'), ` +
  'name one with --clang, or give the program as a .ll file';

const found = new Map<string | undefined, string>();

/** The one that is named; else `clang` on the PATH if it is new enough, or the newest `clang-NN`. */
export function findClang(named?: string): string {
  if (!found.has(named)) found.set(named, named === undefined ? search() : checked(named));
  return found.get(named)!;
}

function checked(clang: string): string {
  const version = askVersion(clang);
  if (version >= OLDEST) return clang;
  const fault =
    version > 0 ? `is version ${version}, and ${OLDEST} or later is needed` : 'does not run as clang';
  throw new InputError('invalid', `--clang names '${clang}', which ${fault}`);
}

function search(): string {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const candidates = folders.flatMap((folder) =>
    namesIn(folder).flatMap((name) => {
      const match = /^clang(?:-(\d+))?(?:\.exe)?$/.exec(name);
      return match ? { path: join(folder, name), rank: Number(match[1] ?? Number.MAX_SAFE_INTEGER) } : [];
    }),
  );
  let newest = 0;
  for (const { path } of candidates.sort((a, b) => b.rank - a.rank)) {
    const version = versionOf(path);
    if (version >= OLDEST) return path;
    newest = Math.max(newest, version);
  }
  const fault = newest > 0 ? `the one on the PATH is version ${newest}` : 'there is none on the PATH';
  throw new InputError('invalid', `a C or C++ program needs clang, and ${fault}; ${HOW_TO_GET}`);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** To start clang takes longer than to verify a small program, and its real path often tells. */
function versionOf(path: string): number {
  try {
    const match = /llvm-(\d+)[\\/]bin[\\/]clang$|clang-(\d+)$/.exec(realpathSync(path));
    return match ? Number(match[1] ?? match[2]) : askVersion(path);
  } catch {
    return 0;
  }
}

function askVersion(clang: string): number {
  const { stdout } = runProgram(clang, ['--version'], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout: 30_000,
  });
  return Number(/clang version (\d+)/.exec(stdout ?? '')?.[1] ?? 0);
}
