import files from 'virtual:models';
import type { CatFile } from '../cat/syntax.js';
import { Source } from '../source/source.js';

export interface ModelFile extends CatFile {
  readonly source: Source;
}

const read = new Map<string, ModelFile>();

/** The paths of the files under models/. */
export const LIBRARY_PATHS: readonly string[] = [...files.keys()];

/** A file under models/. The build has parsed it, so no run pays for that. */
export function libraryFile(path: string): ModelFile | undefined {
  const entry = read.has(path) ? undefined : files.get(path)?.();
  if (entry) {
    read.set(path, {
      ...(JSON.parse(entry.syntax) as CatFile),
      source: new Source(`models/${path}`, entry.text),
    });
  }
  return read.get(path);
}

/** The texts of the files that have been asked for so far. */
export const libraryTextsRead = (): string[] => [...read.values()].map(({ source }) => source.text);

export function isLibrarySource(source: Source): boolean {
  return read.get(source.file.slice('models/'.length))?.source === source;
}

/** herd7's names for the models that we ship under others. */
const HERD_NAMES = new Map([
  ['x86tso', 'tso'],
  ['x86tso-mixed', 'tso'],
  ['ppc', 'power'],
  ['c11_partialSC', 'c11'],
]);

/** The path of the shipped model that a name such as `power` or `ppc.cat` means. */
export function shippedPath(name: string): string | undefined {
  const bare = name.replace(/\.cat$/, '');
  const file = `${HERD_NAMES.get(bare) ?? bare}.cat`;
  // Those under herd/ are there for herd7's scripts, and are left out of lists and comparisons.
  return file.includes('/') ? undefined : [file, `herd/${file}`].find((path) => LIBRARY_PATHS.includes(path));
}
