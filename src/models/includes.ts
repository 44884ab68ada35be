import { parseCat } from '../cat/parse-cat.js';
import { errorAt } from '../source/input-error.js';
import { Source } from '../source/source.js';
import { didYouMean } from '../source/suggest.js';
import { isLibrarySource, LIBRARY_PATHS, libraryFile, shippedPath, type ModelFile } from './library.js';
import type { ModelOptions, NamedText } from './model-options.js';

/**
 * The shape of herd7's `cross.cat`, which builds every coherence order as a set. Ours defines the
 * same names with the same meaning, in a form that lets the search build the order and prune.
 * A copy that has been edited has another shape, and runs as it is written.
 */
const COHERENCE_GENERATOR = '4348bf5adfba10ee';

/** Finds and parses the files that one model includes, each once. */
export class Includes {
  private readonly resolved = new Map<string, ModelFile>();
  private readonly parsed = new Map<string, ModelFile>();

  constructor(private readonly find: ModelOptions['include']) {}

  readonly include = (name: string, from: Source, at: number): ModelFile => {
    const key = `${from.file}\0${name}`;
    const file = this.resolved.get(key) ?? this.resolve(name, from);
    if (!file) {
      const known = LIBRARY_PATHS.map((path) => path.replace('lib/', ''));
      throw errorAt(from, at, 'invalid', `cannot find '${name}' to include${didYouMean(name, known)}`);
    }
    this.resolved.set(key, file);
    return file;
  };

  parse({ file, text }: NamedText): ModelFile {
    let parsed = this.parsed.get(file);
    if (!parsed) {
      const source = new Source(file, text);
      parsed = { ...parseCat(source), source };
      if (parsed.statements.length < 10 && shapeOf(parsed) === COHERENCE_GENERATOR)
        parsed = libraryFile('lib/cross.cat')!;
      this.parsed.set(file, parsed);
    }
    return parsed;
  }

  private resolve(name: string, from: Source): ModelFile | undefined {
    // herd7's standard library stands on events that we do not build, and ours stand on each other.
    const own = name === 'stdlib.cat' || isLibrarySource(from);
    const found = own ? undefined : this.find?.(name, from.file);
    if (found) return this.parse(found);
    return libraryFile(`lib/${name}`) ?? libraryFile(shippedPath(name) ?? '');
  }
}

/** A 64-bit FNV-1a hash of the syntax tree, without positions. */
function shapeOf({ statements }: ModelFile): string {
  const text = JSON.stringify(statements, (key, value: unknown) => (key === 'at' ? undefined : value));
  let hash = 0xcbf29ce484222325n;
  for (let i = 0; i < text.length; i++)
    hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(i))) * 0x100000001b3n);
  return hash.toString(16);
}
