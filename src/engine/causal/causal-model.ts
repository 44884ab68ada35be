// Whether the causal search can serve a model and a program, and what it need not ask the matrices.
import type { Axiom } from '../../cat/axiom.js';
import type { Term } from '../../cat/term.js';
import type { Annotation } from '../../program/annotation.js';
import { bodiesOf } from '../../program/control-flow.js';
import type { Program } from '../../program/program.js';
import type { FittedModel } from '../consistency/compiled-model.js';
import {
  eventKindsOf,
  relatesKinds,
  relatesOnlyConflicts,
  type EventKind,
  type Fact,
} from '../consistency/event-kinds.js';
import { isDependency, Removal } from '../consistency/removal.js';
import { isEnabled } from '../reductions/reductions.js';
import { Automaton, type Transitions } from './automaton.js';
import {
  CO,
  edgesOf,
  happensBeforeIn,
  holdsEdge,
  isAboutAtomicity,
  NO_EDGE,
  PO,
  type Edge,
} from './path-terms.js';

/** A kind of event, with what the model makes of it. */
export interface Kind extends EventKind {
  readonly id: number;
  readonly transitions: Transitions;
  /** The model forbids every cycle of `po`, `rf`, `co` and `fr` among events like this. */
  readonly sequential: boolean;
  /** By id, whether an unordered access of another thread and of that kind makes a race with it. */
  readonly races: (boolean | undefined)[];
}

const NO_TRANSITIONS: Transitions = { accepted: [], leaving: [], used: [] };
const UNSUPPORTED: readonly string[] = ['mark', 'operands', 'storeConditional'];

export class CausalModel {
  readonly automaton: Automaton | undefined;
  /** The checks that the search does not meet by its way of building graphs. Only a graph that is not SC can fail one. */
  readonly residual: readonly Axiom[];
  /** The model's check for races, if the clocks can answer it. */
  readonly raceCheck: Axiom | undefined;
  /** It has flags or assertions besides that check. */
  readonly hasOtherRemarks: boolean;
  readonly usesDependencies: boolean;
  private readonly happensBefore: Term | undefined;
  private readonly isSequential: (kind: EventKind) => boolean;
  private readonly kinds = new Map<Annotation, (Kind | undefined)[]>();
  private count = 0;

  private constructor({ specialization: { required, remarks } }: FittedModel, program: Program) {
    const kinds = eventKindsOf(program).filter(({ reads, writes }) => reads || writes);
    const byClocks = isEnabled('vector-clocks') ? required.find(automatonOf) : undefined;
    this.automaton = byClocks && automatonOf(byClocks);
    this.happensBefore = byClocks && happensBeforeIn(byClocks.term);
    this.residual = required.filter((check) => check !== byClocks && !holdsByConstruction(check));
    this.raceCheck = remarks.find((check) => this.isRaceCheck(check, kinds));
    this.hasOtherRemarks = remarks.some((check) => check !== this.raceCheck);
    const removal = new Removal(false);
    this.usesDependencies = [...required, ...remarks].some(({ term }) =>
      removal.mentions(term, isDependency),
    );
    const candidates = [() => true, ({ annotation }: EventKind) => annotation.order === 'seq_cst'];
    const isOrdered = (test: (kind: EventKind) => boolean): boolean =>
      this.residual.some((check) => forbidsCycles(check, kinds.filter(test)));
    this.isSequential = (isEnabled('sc-cycles') && candidates.find(isOrdered)) || (() => false);
  }

  static of(model: FittedModel, program: Program): CausalModel | undefined {
    const { causal, atomic } = model.guarantees;
    const { exact, required, orderedSets, usesRegisters } = model.specialization;
    const servesModel = causal && atomic && exact && !usesRegisters && orderedSets?.length === 0;
    if (!servesModel || !required.every(allowsAllOfSc)) return undefined;
    const isSupported = bodiesOf(program).every(
      ({ code }) => !code.some(({ op }) => UNSUPPORTED.includes(op)),
    );
    return isSupported ? new CausalModel(model, program) : undefined;
  }

  kindOf(annotation: Annotation, reads: boolean, writes: boolean, paired: boolean): Kind {
    let kinds = this.kinds.get(annotation);
    if (!kinds) this.kinds.set(annotation, (kinds = []));
    return (kinds[+reads + 2 * +writes + 4 * +paired] ??= this.newKind({
      annotation,
      reads,
      writes,
      paired,
    }));
  }

  /** For two accesses of two threads to one location, of which neither happens before the other. */
  race(a: Kind, b: Kind): boolean {
    const { raceCheck } = this;
    if (!raceCheck) return false;
    return (a.races[b.id] ??= !!(this.relates(raceCheck, a, b) || this.relates(raceCheck, b, a)));
  }

  private newKind(kind: EventKind): Kind {
    const transitions = this.automaton?.transitionsAt(kind) ?? NO_TRANSITIONS;
    const sequential = (kind.reads || kind.writes) && this.isSequential(kind);
    return { ...kind, id: this.count++, transitions, sequential, races: [] };
  }

  private relates({ term }: Axiom, from: EventKind, to: EventKind, order?: 'forwards' | 'backwards'): Fact {
    const facts: Partial<Record<string, boolean>> = { loc: true, ext: true, int: false };
    return relatesKinds(term, from, to, (part, backwards) =>
      part === this.happensBefore ? order === (backwards ? 'backwards' : 'forwards') : facts[part.name],
    );
  }

  /** Whether the check speaks up just for unordered pairs of accesses, and their kinds say for which. */
  private isRaceCheck(check: Axiom, kinds: readonly EventKind[]): boolean {
    const { test, role, negated, term } = check;
    if (!this.happensBefore || test !== 'empty' || role === 'assert' || negated !== (role === 'flag'))
      return false;
    const isDecided = (a: EventKind, b: EventKind): boolean =>
      this.relates(check, a, b) !== undefined &&
      this.relates(check, a, b, 'forwards') === false &&
      this.relates(check, a, b, 'backwards') === false;
    return relatesOnlyConflicts(term, kinds) && kinds.every((a) => kinds.every((b) => isDecided(a, b)));
  }
}

/** Such a check also passes on every prefix of an execution that passes, and after a new event with no edge out of it. */
const allowsAllOfSc = ({ negated, test, term }: Axiom): boolean =>
  !negated && (test === 'empty' ? isAboutAtomicity(term) : ((edgesOf(term) ?? NO_EDGE) & NO_EDGE) === 0);

/** The search makes no cycle on one location, none in `po | rf`, and no split update. */
function holdsByConstruction({ test, term }: Axiom): boolean {
  const edges = edgesOf(term) ?? 0;
  return test === 'empty' || (edges & PO) === 0 || (edges & CO) === 0;
}

function automatonOf({ test, term }: Axiom): Automaton | undefined {
  const happensBefore = test === 'irreflexive' ? happensBeforeIn(term) : undefined;
  return happensBefore && Automaton.of(happensBefore);
}

function forbidsCycles({ test, term }: Axiom, kinds: readonly EventKind[]): boolean {
  const edgesBetween = (a: EventKind, b: EventKind): Edge[] => [
    'po',
    ...(a.writes && b.reads ? (['rf'] as const) : []),
    ...(b.writes ? [a.writes ? ('co' as const) : ('fr' as const)] : []),
  ];
  return (
    test === 'acyclic' &&
    kinds.every((a) => kinds.every((b) => edgesBetween(a, b).every((edge) => holdsEdge(term, edge, a, b))))
  );
}
