import type { Axiom } from '../../cat/axiom.js';
import type { ModelText } from '../../cat/interpreter.js';
import { Specializer, type Specialization } from '../../cat/specialize.js';
import { BASE_SETS } from '../../cat/term.js';
import { ORDER_SETS, type Annotation } from '../../program/annotation.js';
import { annotationsOf, bodiesOf } from '../../program/control-flow.js';
import { REGISTER_RELATIONS } from '../../program/intrinsic.js';
import { ATOMIC_PAIR, maySplitAccesses } from '../../program/sizes.js';
import type { Program } from '../../program/program.js';
import { Guarantees } from './guarantees.js';
import { shippedChecks } from './shipped-checks.js';

/** Terms kept for one model, past which its specializations are made afresh so that memory stays flat. */
const MOST_TERMS = 200_000;

const ALWAYS_PRESENT = [
  ...BASE_SETS,
  'NA',
  'po',
  'loc',
  'int',
  'ext',
  'rf',
  'co',
  'same-instance',
  'addr',
  'data',
  'pick-addr',
  'pick-data',
];

/** A model as one program needs it. */
export interface FittedModel {
  readonly text: ModelText;
  readonly present: (name: string) => boolean;
  readonly specialization: Specialization;
  readonly guarantees: Pick<Guarantees, keyof Guarantees>;
  /** Whether a shipped model has a check with the same structure. */
  readonly isShipped: (check: Axiom) => boolean;
}

/** Whether the threads of an allowed execution can always go on, each read seeing the last write. */
export const isExtensible = ({ guarantees, specialization, isShipped }: FittedModel): boolean =>
  guarantees.respectsDependencies && specialization.exact && specialization.required.every(isShipped);

const NO_GUARANTEES: FittedModel['guarantees'] = {
  coherent: false,
  atomic: false,
  causal: false,
  respectsDependencies: false,
  ordersUpdateHalves: false,
  ordersLaterWrites: () => false,
};

const compiled = new WeakMap<ModelText, CompiledModel>();

/**
 * A model for the engine. It is specialized once for each choice of sets and relations that tests use,
 * so that a test pays nothing for the fences and features that it lacks.
 */
export class CompiledModel {
  /** For a test that has everything. */
  readonly general: Specialization;
  private specializer: Specializer;
  private readonly fitted = new Map<string, FittedModel>();
  private readonly guarantees: (Guarantees | undefined)[] = [];

  private constructor(readonly text: ModelText) {
    this.specializer = Specializer.of(text);
    this.general = this.specializer.general;
  }

  static of(text: ModelText): CompiledModel {
    return compiled.get(text) ?? compiled.set(text, new CompiledModel(text)).get(text)!;
  }

  fit(program: Program): FittedModel {
    const features = featuresOf(program);
    const key = [...features].sort().join();
    let fitted = this.fitted.get(key);
    if (fitted) return fitted;
    if (this.specializer.size > MOST_TERMS) {
      this.specializer = new Specializer(this.text);
      this.fitted.clear();
    }
    const present = (name: string): boolean => features.has(name) || ALWAYS_PRESENT.includes(name);
    const fused = features.has(FUSED);
    // The guarantees take each write to be in `po` with all other events of its thread.
    const guarantees = features.has(UNSEQUENCED)
      ? NO_GUARANTEES
      : (this.guarantees[+fused] ??= new Guarantees(this.general, fused));
    const { text } = this;
    const specialization = this.specializer.specialize(present);
    fitted = { text, present, specialization, guarantees, isShipped: shippedChecks(text, present) };
    this.fitted.set(key, fitted);
    return fitted;
  }
}

const FUSED = '(fused)';
const UNSEQUENCED = '(unsequenced write)';
const WRITING: readonly string[] = ['store', 'update', 'storeConditional', 'mark'];

/** The names of the base sets and relations that may have members in the program's executions. */
export function featuresOf(program: Program): Set<string> {
  const features = new Set<string>();
  const note = (annotation: Annotation): void => {
    features.add(ORDER_SETS[annotation.order]);
    for (const set of annotation.sets) features.add(set);
  };
  for (const { code } of bodiesOf(program)) {
    let unordered = 0;
    for (const instruction of code) {
      annotationsOf(instruction).forEach(note);
      if (unordered > 0 && WRITING.includes(instruction.op)) features.add(UNSEQUENCED);
      if (instruction.op === 'branch') features.add('ctrl');
      else if (instruction.op === 'assume' && instruction.stops) features.add('ctrl');
      else if (instruction.op === 'storeConditional')
        features.add(instruction.annotation.sets.includes('AMO') ? 'amo-pair' : 'lxsx');
      else if (instruction.op === 'operands') unordered += { begin: 1, next: 0, end: -1 }[instruction.edge];
      else if (instruction.op === 'update') {
        const { fused, conditional } = instruction;
        if (conditional?.control) features.add('ctrl');
        if (fused) features.add(FUSED).add('RMW');
        else features.add('amo');
      }
    }
  }
  if (program.hasRegisterEvents) for (const name of REGISTER_RELATIONS) features.add(name);
  if (features.has(ATOMIC_PAIR) || maySplitAccesses(program)) features.add('same-access');
  if (features.has('ctrl')) features.add('pick-ctrl');
  return features;
}
