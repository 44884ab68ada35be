import { cWriter } from '../../dialects/c/writer.js';
import { portableWriter } from '../../dialects/portable/writer.js';
import { architectureNamed, ARCHITECTURES } from '../../dialects/registry.js';
import type { AccessForm, Dependency, TestWriter } from '../../dialects/test-writer.js';
import { CompiledModel } from '../../engine/consistency/compiled-model.js';
import type { LoadedModel } from '../../models/model.js';
import { InputError } from '../../source/input-error.js';
import { didYouMean } from '../../source/suggest.js';
import { prepare } from '../subject/prepare.js';

/** What can order the accesses of a test. */
export const INGREDIENTS = ['fences', 'dependencies', 'orders', 'rmw'] as const;

/** A dialect in which tests can be written. */
export interface Language {
  readonly name: string;
  readonly writer: TestWriter;
}

/** What a search may put into its tests. */
export interface Vocabulary extends Language {
  /** The weakest read and the weakest write come before the others of their kinds. */
  readonly forms: readonly AccessForm[];
  readonly fences: readonly string[];
  readonly dependencies: readonly Dependency[];
}

const writers = (): [string, () => TestWriter][] => [
  ['portable', portableWriter],
  ['C', cWriter],
  ...ARCHITECTURES.flatMap(({ name, writer }): [string, () => TestWriter][] =>
    writer ? [[name, writer]] : [],
  ),
];

export const languageNames = (): string[] => writers().map(([name]) => name);

/** By the name of a dialect in any spelling, such as `x86-64`, or of an instruction set's model, such as `power`. */
export function languageNamed(wanted: string): Language {
  const bare = (word: string): string => word.toLowerCase().replace(/[-_]/g, '');
  const byModel = ARCHITECTURES.find(({ models }) => models.includes(bare(wanted)))?.name;
  const found =
    writers().find(([name]) => bare(name) === bare(wanted)) ?? writers().find(([name]) => name === byModel);
  if (found) return { name: found[0], writer: found[1]() };
  const hint = didYouMean(wanted, languageNames()) || `; there are ${languageNames().join(', ')}`;
  throw new InputError('invalid', `tests cannot be written for '${wanted}'${hint}`);
}

/** The portable notation, unless the models are for C, or for a machine that portable tests are not compiled for. */
export function usualLanguage(models: readonly LoadedModel[]): string {
  if (models.length > 0 && models.every(({ architecture }) => architecture === 'C')) return 'C';
  const machines = models.flatMap(({ architecture }) => architectureNamed(architecture) ?? []);
  return machines.find(({ hardware }) => !hardware)?.name ?? 'portable';
}

/** The model that a dialect's tests run under by default. */
export function ownModel({ name, writer }: Language): LoadedModel {
  const threads = [[{ form: writer.forms[0], location: 'x', seen: 0, written: 0 }]];
  return prepare(writer.write({ name, comments: [], locations: ['x'], threads, finals: [] }), {}).model;
}

export function dependenciesOf({ dependencies, pick }: TestWriter): Dependency[] {
  const direct = dependencies.map((kind) => ({ kind }));
  return pick ? [...direct, ...dependencies.map((kind) => ({ kind, picked: true }))] : direct;
}

export function vocabularyOf(
  { name, writer }: Language,
  models: readonly LoadedModel[],
  purpose: 'suite' | 'search',
  using: readonly string[] = INGREDIENTS,
): Vocabulary {
  for (const word of using) {
    if ((INGREDIENTS as readonly string[]).includes(word)) continue;
    const hint = didYouMean(word, INGREDIENTS) || `; there are ${INGREDIENTS.join(', ')}`;
    throw new InputError('invalid', `tests cannot be made using '${word}'${hint}`);
  }
  // Every generated test has conflicting accesses, so where those may be a race they must be atomic.
  const atomic = name === 'C' || (name === 'portable' && models.some(tellsAtomicsApart));
  const weakest = atomic ? 'relaxed' : 'plain';
  const isWanted = ({ kind, order, use }: AccessForm): boolean => {
    if (use === 'named' || (use === 'searched' && purpose === 'suite')) return false;
    if (kind === 'update' && !using.includes('rmw')) return false;
    if (order !== 'plain' && order !== 'relaxed') return using.includes('orders');
    return kind === 'update' || order === weakest;
  };
  const fences = (purpose === 'suite' && writer.usualFences) || Object.keys(writer.fences);
  const dependencies = dependenciesOf(writer).filter(({ picked }) => !picked || purpose === 'search');
  return {
    name,
    writer,
    forms: writer.forms.filter(isWanted),
    fences: using.includes('fences') ? fences : [],
    dependencies: using.includes('dependencies') ? dependencies : [],
  };
}

function tellsAtomicsApart({ architecture, text }: LoadedModel): boolean {
  const { mentioned } = CompiledModel.of(text).general;
  return architecture === 'C' || mentioned.has('NA') || mentioned.has('RLX');
}

export const firstForm = (forms: readonly AccessForm[], kind: AccessForm['kind']): AccessForm =>
  forms.find((form) => form.kind === kind)!;
