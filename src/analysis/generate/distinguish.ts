import { architectureNamed, ARCHITECTURES, familyOf } from '../../dialects/registry.js';
import type { AccessForm } from '../../dialects/test-writer.js';
import { TIMED_OUT } from '../../engine/enumerate.js';
import type { LoadedModel, Model } from '../../models/model.js';
import { explain } from '../explain/explain.js';
import { resolveModel } from '../subject/prepare.js';
import { cycleOf, cycleText, sketchOf } from './cycle.js';
import {
  differenceFinder,
  keepSimplest,
  type Difference,
  type DifferenceFinder,
  type Piece,
  type PieceResult,
} from './difference-finder.js';
import type {
  Direction,
  DistinguishingTest,
  DistinguishOptions,
  DistinguishResult,
  SearchedPrograms,
} from './distinguish-result.js';
import { writeTest } from './generate.js';
import { nameOf, normalized } from './name-cycle.js';
import { checkAccesses, DEFAULT_ACCESSES } from './sizes.js';
import { INITIAL, permutations, type Sketch } from './skeleton.js';
import { MOST_IN_FULL, MOST_NOT_ATOMIC } from './skeletons.js';
import { languageNamed, ownModel, usualLanguage } from './vocabulary.js';

/** About how many times as long the search takes with one more access. */
const GROWTH = 12;

/**
 * The search for a smallest test with an outcome that one model allows and the other forbids, in each
 * direction. It goes one size at a time, and whoever drives it decides where its pieces run.
 */
export class DifferenceSearch {
  readonly finder: DifferenceFinder;
  private readonly models: readonly LoadedModel[];
  private readonly accesses: number;
  private readonly directions: readonly number[];
  private readonly found: Difference[] = [];
  private readonly incomplete = new Set<string>();
  private finished = 0;
  private programs = 0;
  /** Of the size in hand. */
  private piecesDone = 0;

  constructor(
    first: string | Model,
    second: string | Model,
    { accesses = DEFAULT_ACCESSES, arch, using }: DistinguishOptions,
  ) {
    checkAccesses((this.accesses = accesses), 1);
    const models = (this.models = [first, second].map(resolveModel));
    const language = languageNamed(arch ?? sharedArchitecture(models) ?? usualLanguage(models));
    // The suite of `sc`, the portable notation's own model, has no fences in it.
    const standIn = language.name === 'portable' ? resolveModel('rc') : ownModel(language);
    this.finder = differenceFinder(models, language, using, standIn);
    // A compiler may take outcomes away, so only those that the machine adds are of interest.
    const machine = models.findIndex(
      (model) =>
        architectureNamed(model.architecture) ??
        ARCHITECTURES.some((known) => known.models.includes(model.name)),
    );
    this.directions = machine >= 0 && models[1 - machine].architecture === 'C' ? [machine] : [1, 0];
  }

  /** The pieces of each size that is still needed. Their results must be added, in order, before the next is asked for. */
  *rounds(): Generator<Piece[]> {
    for (let size = 1; size <= this.accesses; size++) {
      const wanted = this.directions.filter(
        (direction) => !this.found.some(({ allowedBy }) => allowedBy === direction),
      );
      if (wanted.length === 0) return;
      const before = this.programs;
      this.piecesDone = 0;
      yield Array.from({ length: this.finder.pieces(size) }, (_, index) => ({ size, index, wanted }));
      if (this.incomplete.size > 0) {
        this.programs = before;
        return;
      }
      this.finished = size;
    }
  }

  /** Searches in this thread, for at most `timeout` seconds. It pauses before each size, and gives that size. */
  *sizes(timeout = Infinity): Generator<number> {
    const deadline = performance.now() + 1000 * timeout;
    for (const pieces of this.rounds()) {
      yield this.finished + 1;
      for (const piece of pieces) this.add(this.finder.search(piece, () => performance.now() > deadline));
    }
  }

  add({ programs, differences, stopped }: PieceResult): void {
    this.programs += programs;
    this.piecesDone++;
    if (stopped) this.stop(TIMED_OUT);
    for (const difference of differences) keepSimplest(this.found, difference);
  }

  /** An estimate of the share of the search that is done, if it must go on to the last size. */
  get progress(): number {
    const size = this.finished + 1;
    const share = this.piecesDone / this.finder.pieces(size);
    return (1 + (GROWTH - 1) * share) / GROWTH ** (this.accesses - size + 1);
  }

  /** Ends the search with the round in hand. */
  stop(cause: string): void {
    this.incomplete.add(cause);
  }

  result(): DistinguishResult {
    const { models } = this;
    const directions = this.directions.map((allowedBy): Direction => {
      const difference = this.found.find((found) => found.allowedBy === allowedBy);
      const test = difference && this.confirmed(difference);
      return {
        allowedBy: models[allowedBy].name,
        forbiddenBy: models[1 - allowedBy].name,
        accesses: test ? difference.skeleton.length : null,
        test: test ?? null,
      };
    });
    const sizes = directions.flatMap(({ accesses }) => accesses ?? []);
    return {
      models: [models[0].name, models[1].name],
      accesses: sizes.length > 0 ? Math.min(...sizes) : null,
      compiled: directions.length === 1,
      directions,
      searched: this.searched(),
      incomplete: [...this.incomplete],
    };
  }

  /** The engine has the last word, on the very text that the user gets. */
  private confirmed(difference: Difference): DistinguishingTest {
    const { vocabulary } = this.finder;
    const { writer } = vocabulary;
    const { allowedBy } = difference;
    const asCycles = permutations([...new Set(difference.skeleton.map(({ thread }) => thread))])
      .map((order) => cycleOf(withThreadsInOrder(difference, order), writer))
      .filter((cycle) => cycle !== undefined)
      .map((cycle) => normalized(cycle, writer))
      .map((cycle) => ({
        sketch: sketchOf(cycle),
        name: nameOf(cycle, writer),
        comments: [`Cycle: ${cycleText(cycle, writer)}`],
      }));
    for (const { sketch, name, comments } of [
      ...asCycles,
      { sketch: difference, name: plainName(difference), comments: [] },
    ]) {
      const { text } = writeTest(sketch, name, comments, vocabulary, this.models);
      const [allowed, forbidden] = [allowedBy, 1 - allowedBy].map((i) =>
        explain(text, { model: this.models[i], file: `${name}.litmus` }),
      );
      if (allowed.verdict === 'allowed' && forbidden.verdict === 'forbidden')
        return { name, text, allowed, forbidden };
    }
    const { text } = writeTest(difference, plainName(difference), [], vocabulary, this.models);
    throw new Error(`the search and the engine disagree on this test:\n${text}`);
  }

  private searched(): SearchedPrograms {
    const { vocabulary, suiteOf } = this.finder;
    const { name, writer, forms, fences, dependencies } = vocabulary;
    const shown = (wanted: AccessForm['kind']): string[] =>
      forms
        .filter(({ kind }) => kind === wanted)
        .map(({ annotation, order, edge }) =>
          // An instruction set's forms are best known by their names in a cycle.
          !architectureNamed(name) || order === 'plain'
            ? order
            : edge
              ? edge.name + (edge.read + edge.write).replace('PP', '')
              : annotation,
        );
    return {
      dialect: name,
      accesses: this.finished,
      inFull: suiteOf ? 0 : MOST_IN_FULL,
      notAtomic: suiteOf ? 0 : MOST_NOT_ATOMIC,
      ...(suiteOf && { suiteOf }),
      programs: this.programs,
      loads: shown('read'),
      stores: shown('write'),
      updates: shown('update'),
      fences: fences.map((fence) => writer.fences[fence].replace(/;$/, '')),
      dependencies: dependencies.map(({ kind, picked }) => (picked ? `pick-${kind}` : kind)),
    };
  }
}

/** The instruction set that one model is headed with, if the other is meant for it too. */
function sharedArchitecture(models: readonly LoadedModel[]): string | undefined {
  return ARCHITECTURES.find(
    (known) =>
      models.some(({ architecture }) => architecture === familyOf(known.name)) &&
      models.every(
        ({ architecture, name }) => architecture === familyOf(known.name) || known.models.includes(name),
      ),
  )?.name;
}

function withThreadsInOrder({ skeleton, orderings }: Sketch, order: readonly number[]): Sketch {
  const old = order.flatMap((wanted) => skeleton.flatMap(({ thread }, i) => (thread === wanted ? i : [])));
  return {
    skeleton: old.map((i) => {
      const { source } = skeleton[i];
      return { ...skeleton[i], source: source === INITIAL ? INITIAL : old.indexOf(source) };
    }),
    orderings: old.map((i) => {
      const { dependency } = orderings[i];
      return {
        ...orderings[i],
        dependency: dependency && { ...dependency, from: old.indexOf(dependency.from) },
      };
    }),
  };
}

/** A test that is no single cycle is named by its threads: `RW+U` is a read and a write beside a read-modify-write. */
function plainName({ skeleton, orderings }: Sketch): string {
  const letters = orderings.map(({ form }) => form.kind[0].toUpperCase());
  const threads = letters.map(
    (letter, i) => (i > 0 && skeleton[i].thread !== skeleton[i - 1].thread ? '+' : '') + letter,
  );
  return `Threads+${threads.join('')}`;
}
