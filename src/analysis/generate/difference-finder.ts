import type { LoadedModel } from '../../models/model.js';
import { Choices } from './choices.js';
import { ConformanceSuite } from './conformance-suite.js';
import { cycleText, sketchOf } from './cycle.js';
import { cyclesOf } from './cycles.js';
import { Diagrams, FALSE } from './decision-diagrams.js';
import { Expansions } from './expansions.js';
import { writeTest } from './generate.js';
import { locationCount, otherOrders, type Skeleton, type Sketch } from './skeleton.js';
import { executionsOf, outlinesOf, programsOf, type Outline } from './skeletons.js';
import { symbolicJudge, type Judge } from './symbolic-model.js';
import { vocabularyOf, type Language, type Vocabulary } from './vocabulary.js';

/** A part of the search among the programs of one size. It is plain data, so that a worker can take it. */
export interface Piece {
  readonly size: number;
  readonly index: number;
  /** The indices of the models for which an outcome is wanted that they alone allow. */
  readonly wanted: readonly number[];
}

export interface Difference extends Sketch {
  readonly allowedBy: number;
  /** Among tests of one size, the one with the least is shown. */
  readonly cost: number;
}

export interface PieceResult {
  readonly programs: number;
  /** At most one for each direction. */
  readonly differences: readonly Difference[];
  readonly stopped: boolean;
}

export interface DifferenceFinder {
  readonly vocabulary: Vocabulary;
  readonly suiteOf?: string;
  pieces(size: number): number;
  /** Gives up once `stop` says so. */
  search(piece: Piece, stop: () => boolean): PieceResult;
}

/** `standIn` is a model whose suite serves if neither of the two has one. */
export function differenceFinder(
  models: readonly LoadedModel[],
  language: Language,
  using: readonly string[] | undefined,
  standIn: LoadedModel,
): DifferenceFinder {
  const vocabulary = vocabularyOf(language, models, 'search', using);
  const judges = models.flatMap((model) => symbolicJudge(model, new Expansions(vocabulary, model)) ?? []);
  if (judges.length === models.length) return exhaustiveFinder(judges, vocabulary);
  const usual = vocabularyOf(language, models, 'suite', using);
  for (const model of [...models, standIn]) {
    const suite = ConformanceSuite.of(model, usual);
    if (suite) return { ...suiteFinder(models, suite), suiteOf: model.name };
  }
  throw new Error(`the shipped model ${standIn.name} has no conformance suite`);
}

/** Keeps the earlier of two that cost the same, so that the result does not depend on the number of jobs. */
export function keepSimplest(kept: Difference[], difference: Difference): void {
  const at = kept.findIndex(({ allowedBy }) => allowedBy === difference.allowedBy);
  if (at < 0) kept.push(difference);
  else if (difference.cost < kept[at].cost) kept[at] = difference;
}

function remembering<Value>(compute: (size: number) => Value): (size: number) => Value {
  const known: Value[] = [];
  return (size) => (known[size] ??= compute(size));
}

function exhaustiveFinder(judges: readonly Judge[], vocabulary: Vocabulary): DifferenceFinder {
  const diagrams = new Diagrams();
  const outlines = remembering<Outline[]>(outlinesOf);

  function searchProgram(
    program: Skeleton,
    executions: readonly Skeleton[],
    wanted: readonly number[],
    kept: Difference[],
  ): void {
    diagrams.tidy();
    const choices = new Choices(diagrams, program, vocabulary, 'any');
    const allows = judges.map((judge) => judge(choices));
    for (const skeleton of executions) {
      const allowed = allows.map((judge) => judge(skeleton));
      for (const allowedBy of wanted) {
        let differ = diagrams.andNot(allowed[allowedBy], allowed[1 - allowedBy]);
        // An outcome is forbidden only if every execution with that final state is.
        for (const twin of differ === FALSE ? [] : twinsOf(skeleton))
          differ = diagrams.andNot(differ, allows[1 - allowedBy](twin));
        if (differ === FALSE) continue;
        const { selection, cost } = choices.simplest(differ);
        // Of the bare tests, those with the fewest writes are the best known: SB before R, and MP before 2+2W.
        const writes = skeleton.filter((access) => access.writes).length;
        keepSimplest(kept, {
          skeleton,
          orderings: choices.orderingsOf(selection),
          allowedBy,
          cost: 10 * cost + writes,
        });
      }
    }
  }

  return {
    vocabulary,
    pieces: (size) => outlines(size).length,
    search({ size, index, wanted }, stop) {
      const differences: Difference[] = [];
      let programs = 0;
      for (const program of programsOf(outlines(size)[index])) {
        if (stop()) return { programs, differences, stopped: true };
        const executions = executionsOf(program);
        if (executions.length === 0) continue;
        programs++;
        searchProgram(program, executions, wanted, differences);
      }
      return { programs, differences, stopped: false };
    },
  };
}

/** The other executions with the same final state. */
export function twinsOf(skeleton: Skeleton): Skeleton[] {
  let twins = [skeleton];
  for (let location = 0; location < locationCount(skeleton); location++)
    twins = twins.flatMap((twin) => [twin, ...otherOrders(twin, location)]);
  return twins.slice(1);
}

/** Runs the tests of a suite, and their weakened neighbours, one by one. */
function suiteFinder(models: readonly LoadedModel[], suite: ConformanceSuite): DifferenceFinder {
  const { vocabulary } = suite;
  const cycles = remembering(cyclesOf);
  return {
    vocabulary,
    pieces: (size) => cycles(size).length,
    search({ size, index, wanted }, stop) {
      const differences: Difference[] = [];
      const seen = new Set<string>();
      for (const minimal of suite.minimalOn(cycles(size)[index])) {
        for (const cycle of [minimal.cycle, ...minimal.neighbours()]) {
          if (stop()) return { programs: seen.size, differences, stopped: true };
          const text = cycleText(cycle, vocabulary.writer);
          if (seen.has(text)) continue;
          seen.add(text);
          const sketch = sketchOf(cycle);
          const { observations } = writeTest(sketch, 'generated', [], vocabulary, models);
          for (const allowedBy of wanted) {
            if (
              observations[1 - allowedBy] === 'never' &&
              ['sometimes', 'always'].includes(observations[allowedBy])
            )
              keepSimplest(differences, { ...sketch, allowedBy, cost: text.length });
          }
        }
      }
      return { programs: seen.size, differences, stopped: false };
    },
  };
}
