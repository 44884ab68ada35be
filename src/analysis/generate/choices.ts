import type { AccessForm } from '../../dialects/test-writer.js';
import { FALSE, type Choice, type Diagrams, type Formula } from './decision-diagrams.js';
import type { Ordering, Skeleton } from './skeleton.js';
import type { Vocabulary } from './vocabulary.js';

/** Option 0 adds nothing to the skeleton. */
export interface Menu<Option> extends Choice {
  readonly options: readonly Option[];
}

/** What can be chosen for one access. */
export type AccessMenus = { readonly [Part in keyof Ordering]-?: Menu<Ordering[Part]> };

/** The option that each choice takes, by the choice's index. */
export type Selection = readonly number[];

/** The ways to make a test of a skeleton. They depend on its program, and not on its `rf` and `co`. */
export class Choices {
  readonly accesses: readonly AccessMenus[];
  /** By index. */
  readonly all: readonly Choice[];

  constructor(
    readonly diagrams: Diagrams,
    readonly program: Skeleton,
    vocabulary: Vocabulary,
    /** In a cycle, a dependency leads from one access to the next. */
    dependencies: 'adjacent' | 'any',
  ) {
    const formsOf = (writes: boolean): AccessForm[] =>
      vocabulary.forms.filter(({ kind }) => (kind !== 'read') === writes);
    const menu = <Option>(index: number, options: readonly Option[]): Menu<Option> => ({
      index,
      size: options.length,
      options,
    });
    this.accesses = program.map(({ thread, writes }, i) => {
      const earlier = [...program.keys()].filter((j) => j < i && program[j].thread === thread).reverse();
      const sources = earlier
        .slice(0, dependencies === 'adjacent' ? 1 : undefined)
        .filter((j) => formsOf(program[j].writes).some(({ kind }) => kind !== 'write'));
      const kinds = vocabulary.dependencies.filter(({ kind }) => writes || kind !== 'data');
      return {
        dependency: menu(3 * i, [
          undefined,
          ...sources.flatMap((from) => kinds.map((dependency) => ({ ...dependency, from }))),
        ]),
        fence: menu(3 * i + 1, [undefined, ...(earlier.length > 0 ? vocabulary.fences : [])]),
        form: menu(3 * i + 2, formsOf(writes)),
      };
    });
    this.all = this.accesses.flatMap(({ dependency, fence, form }) => [dependency, fence, form]);
  }

  where<Option>(menu: Menu<Option>, wanted: (option: Option) => boolean): Formula {
    return this.diagrams.where(menu, (option) => wanted(menu.options[option]));
  }

  /** A dependency on a write that is no read-modify-write is none. */
  orderingsOf(selection: Selection): Ordering[] {
    const taken = <Option>({ options, index }: Menu<Option>): Option => options[selection[index]];
    return this.accesses.map((menus) => {
      const dependency = taken(menus.dependency);
      const isReal = dependency && taken(this.accesses[dependency.from].form).kind !== 'write';
      return {
        form: taken(menus.form),
        fence: taken(menus.fence),
        dependency: isReal ? dependency : undefined,
      };
    });
  }

  /** Every selection that satisfies a formula. */
  *satisfying(formula: Formula, made: Selection = []): Generator<Selection> {
    if (formula === FALSE) return;
    const choice = this.all.at(made.length);
    if (!choice) {
      yield made;
      return;
    }
    for (let option = 0; option < choice.size; option++)
      yield* this.satisfying(this.diagrams.given(formula, choice, option), [...made, option]);
  }

  /** The selection with the least to read, of those that satisfy a formula which is not `FALSE`. */
  simplest(formula: Formula): { selection: Selection; cost: number } {
    type Best = { selection: Selection; cost: number };
    const known = this.all.map(() => new Map<Formula, Best>());
    const from = (rest: Formula, index: number): Best => {
      if (rest === FALSE) return { selection: [], cost: Infinity };
      if (index === this.all.length) return { selection: [], cost: 0 };
      let best = known[index].get(rest);
      if (best) return best;
      for (let option = 0; option < this.all[index].size; option++) {
        const { selection, cost } = from(this.diagrams.given(rest, this.all[index], option), index + 1);
        const total = cost + this.costOf(index, option);
        if (!best || total < best.cost) best = { selection: [option, ...selection], cost: total };
      }
      known[index].set(rest, best!);
      return best!;
    };
    return from(formula, 0);
  }

  /** Fences and dependencies are the most familiar, then orders, and then read-modify-writes. */
  private costOf(index: number, option: number): number {
    if (option === 0) return 0;
    const { form, dependency } = this.accesses[Math.floor(index / 3)];
    if (index === dependency.index && dependency.options[option]!.picked) return 6;
    if (index !== form.index) return 4;
    const { kind, order } = form.options[option];
    return (kind === 'update' ? 7 : 0) + (order === 'relaxed' ? 0 : 5);
  }
}
