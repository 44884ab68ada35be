import { ARCHITECTURES } from '../dialects/registry.js';
import { Includes } from './includes.js';
import { LIBRARY_PATHS, libraryFile, shippedPath } from './library.js';
import { assemble } from './load-model.js';
import type { Model } from './model.js';
import type { ModelOptions } from './model-options.js';

/** The textbook models from strongest to weakest, then the machines, then C. */
const ORDER = [
  'sc',
  'tso',
  'pc',
  'pso',
  'wo',
  'rc',
  ...ARCHITECTURES.flatMap(({ models }) => models),
  'rc11',
  'rc20',
  'c11',
];

const plain = new Map<string, Model>();

/** The shipped model of that name, or of that name in herd7, such as `x86tso.cat`. */
export function shippedModel(name: string, options?: ModelOptions): Model | undefined {
  const path = shippedPath(name);
  if (!path) return undefined;
  const load = (): Model =>
    assemble(nameOf(path), libraryFile(path)!, new Includes(options?.include), options ?? {});
  if (options) return load();
  return plain.get(path) ?? plain.set(path, load()).get(path);
}

/** The models that Fencepost ships. */
export function listModels(): { name: string; title: string }[] {
  const rank = (name: string): number => (ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length);
  return LIBRARY_PATHS.filter((path) => !path.includes('/'))
    .map((path) => ({ name: nameOf(path), title: libraryFile(path)!.title }))
    .sort((a, b) => rank(a.name) - rank(b.name));
}

const nameOf = (path: string): string => path.replace(/^herd\/|\.cat$/g, '');
