import type { AccessForm } from '../../dialects/test-writer.js';
import type { LoadedModel } from '../../models/model.js';
import { acquires, releases } from '../../program/annotation.js';
import { Choices, type Menu } from './choices.js';
import { cycleOf, type Cycle } from './cycle.js';
import { withoutIdleAccesses } from './cycles.js';
import { Diagrams, TRUE, type Formula } from './decision-diagrams.js';
import { Expansions } from './expansions.js';
import { normalized } from './name-cycle.js';
import type { Skeleton } from './skeleton.js';
import { symbolicJudge, type Judge } from './symbolic-model.js';
import type { Vocabulary } from './vocabulary.js';

/** A normalized cycle. One that is at the edge of what a model forbids comes with its weakened neighbours. */
export interface MinimalCycle {
  readonly cycle: Cycle;
  neighbours(): Cycle[];
}

/** Finds the cycles that a model forbids, and allows once any one fence, dependency or order is weakened. */
export class ConformanceSuite {
  private readonly diagrams = new Diagrams();

  private constructor(
    readonly vocabulary: Vocabulary,
    private readonly expansions: Expansions,
    private readonly judge: Judge,
  ) {}

  /** Gives nothing for a model that must see each test run. */
  static of(model: LoadedModel, vocabulary: Vocabulary): ConformanceSuite | undefined {
    const expansions = new Expansions(vocabulary, model);
    const judge = symbolicJudge(model, expansions);
    return judge && new ConformanceSuite(vocabulary, expansions, judge);
  }

  /** Those on one result of `cyclesOf`. A symmetric one gives some of them more than once. */
  *minimalOn(skeleton: Skeleton): Generator<MinimalCycle> {
    const { diagrams } = this;
    const { writer } = this.vocabulary;
    diagrams.tidy();
    const choices = new Choices(diagrams, skeleton, this.vocabulary, 'adjacent');
    const allowed = this.judge(choices)(skeleton);
    const weaker = choices.accesses.flatMap(({ dependency, fence, form }) => [
      weakerOptions(dependency, (option) => (option ? [option.kind] : [])),
      weakerOptions(fence, (name) => this.strengthOfFence(name)),
      weakerOptions(form, strengthOfForm),
    ]);

    let minimal = diagrams.andNot(withoutIdleAccesses(choices), allowed);
    for (const choice of choices.all) {
      weaker[choice.index].forEach((options, option) => {
        const needed = options.reduce(
          (all: Formula, other) => diagrams.and(all, diagrams.given(allowed, choice, other)),
          TRUE,
        );
        const taken = diagrams.where(choice, (other) => other === option);
        minimal = diagrams.andNot(minimal, diagrams.andNot(taken, needed));
      });
    }

    const cyclesFor = (selection: readonly number[]): Cycle[] => {
      const cycle = cycleOf({ skeleton, orderings: choices.orderingsOf(selection) }, writer);
      return cycle ? [normalized(cycle, writer)] : [];
    };
    for (const selection of choices.satisfying(minimal)) {
      const neighbours = (): Cycle[] =>
        selection.flatMap((option, index) => {
          const below = weaker[index];
          const next = below[option].filter(
            (lower) => !below[option].some((other) => below[other].includes(lower)),
          );
          return next.flatMap((lower) => cyclesFor(selection.with(index, lower)));
        });
      for (const cycle of cyclesFor(selection)) yield { cycle, neighbours };
    }
  }

  /** The pairs that it orders. One that orders none, such as `isync`, is stronger than only no fence. */
  private strengthOfFence(name: string | undefined): string[] {
    if (name === undefined) return [];
    const pairs = this.expansions.pairsOf(name);
    return pairs.length > 0 ? pairs : [name];
  }
}

function strengthOfForm({ order, edge }: AccessForm): string[] {
  const facts = [
    acquires(order) && 'acquires',
    releases(order) && 'releases',
    order === 'seq_cst' && order,
    edge?.name,
  ];
  return facts.filter((fact) => typeof fact === 'string');
}

/** For each option, those whose strengths are a proper subset of its own. */
function weakerOptions<Option>(
  { options }: Menu<Option>,
  strengthOf: (option: Option) => string[],
): number[][] {
  const strengths = options.map(strengthOf);
  return strengths.map((own) =>
    strengths.flatMap((other, option) =>
      other.length < own.length && other.every((fact) => own.includes(fact)) ? option : [],
    ),
  );
}
