import type { Program } from '../program/program.js';
import { LIMITS } from '../source/limits.js';
import { describeFinding } from './describe-finding.js';
import { exhaust } from './exhaust.js';
import { FinalStates, matches } from './final-states.js';
import type { FailureKind, Findings, References } from './findings.js';
import { uses } from './machine/footprints.js';
import type { Setup } from './machine/machine.js';
import { searchReference, type Reference } from './reference.js';
import type { TmOptions, TmResult, TmSystem } from './results.js';
import { sample } from './sample.js';
import type { CatalogueEntry } from './systems/catalogue.js';
import { sla, tsc } from './systems/references.js';
import { xbeginHints } from './xbegin-hints.js';

/** The order in which failures are listed: the verdict's first. */
const KINDS: readonly FailureKind[] = [
  'assertion',
  'condition',
  'deadlock',
  'capacity',
  'sla',
  'tsc',
  'opacity',
  'livelock',
];

/** A program that is sampled is likely to be too big for its references too, so they get less room. */
const REFERENCE_STATES_IN_SAMPLING = 50_000;

/** The part of a time-out that goes to searching. The rest is for the analysis of what was found. */
const SEARCH_SHARE = 0.85;

/** Runs a program on each system. `reduce` is false only to check the reduction against the plain search. */
export function simulate(
  program: Program,
  systems: readonly CatalogueEntry[],
  options: TmOptions,
  reduce = true,
): TmResult[] {
  const { lineSize = 1, capacity = Infinity, timeout = Infinity, runs, seed = 0, traces = true } = options;
  const { maxStates = runs === undefined ? LIMITS.tmStates : REFERENCE_STATES_IN_SAMPLING } = options;
  const end = Date.now() + 1000 * timeout * SEARCH_SHARE;
  // No search but the last takes more than half of the time that is left.
  const share = (last = false): number => (last ? end : (Date.now() + end) / 2);

  // With no transactions a system is its own reference, so a sample has nothing to be held against.
  const pointless = runs !== undefined && !uses(program.threads, 'begin', 'xbegin');
  const reference = (name: string, build: Setup['build']): Reference =>
    pointless
      ? { finals: new FinalStates(program), complete: false, heldUp: null, incomplete: [] }
      : searchReference(
          name,
          { program, lineSize: 1, capacity, build },
          { maxStates, deadline: share(), reduce },
        );
  const references = { sla: reference('SLA', sla), tsc: reference('TSC', tsc) };

  return systems.map(({ name, build, hardware }, index) => {
    const setup = { program, lineSize, capacity, build };
    const deadline = share(index === systems.length - 1);
    const findings =
      runs === undefined
        ? exhaust(setup, references, { maxStates, deadline, reduce }, traces)
        : sample(setup, references, { runs, seed, deadline }, hardware);
    return resultOf(setup, name, findings, references, traces);
  });
}

function resultOf(
  setup: Setup,
  system: TmSystem,
  findings: Findings,
  references: References,
  traced: boolean,
): TmResult {
  const { program } = setup;
  const { finals, failures, complete, opacityComplete, visited } = findings;
  const found = (...kinds: FailureKind[]): boolean => kinds.some((kind) => failures.has(kind));
  const sorted = finals.sorted();
  const within = (name: 'sla' | 'tsc'): boolean | null => {
    if (found(name)) return false;
    return complete && sorted.every((values) => references[name].finals.has(values)) ? true : null;
  };
  const deadlock = found('deadlock', 'capacity');
  const hints = xbeginHints(program);
  const unlessCut = complete ? false : null;
  return {
    file: program.source.file,
    test: program.name,
    system,
    threads: program.threads.length,
    verdict: found('assertion', 'condition')
      ? 'violated'
      : deadlock
        ? 'deadlock'
        : complete
          ? 'correct'
          : 'unknown',
    quantifier: program.condition?.quantifier ?? 'forall',
    condition: program.condition?.text ?? 'true',
    states: finals.states(),
    matching: sorted.flatMap((values, index) => (matches(program, values) ? index : [])),
    slaStates: references.sla.finals.states(),
    tscStates: references.tsc.finals.states(),
    sla: within('sla'),
    tsc: within('tsc'),
    opaque: found('opacity') ? false : opacityComplete || null,
    deadlock: deadlock || unlessCut,
    livelock: found('livelock') || unlessCut,
    heldUp: complete ? findings.heldUp : null,
    slaHeldUp: references.sla.heldUp,
    tscHeldUp: references.tsc.heldUp,
    failures: KINDS.filter((kind) => found(kind)).map((kind) =>
      describeFinding(setup, kind, failures.get(kind)!, traced),
    ),
    incomplete: [...findings.incomplete, ...references.sla.incomplete, ...references.tsc.incomplete],
    ...(hints.length > 0 && { hints }),
    visited,
    ...(findings.sample && { sample: findings.sample }),
  };
}
