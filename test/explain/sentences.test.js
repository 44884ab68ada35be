// Each sentence of an explanation, put to the test. To run it over other tests, name their folders:
//
//   SUITES='DIR...' [KERNEL_MODEL=DIR] [EVERY=10] npx vitest run test/explain/sentences
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { searchCandidates } from '../../src/analysis/explain/candidates.js';
import { cyclePartsOf } from '../../src/analysis/explain/cycle-parts.js';
import { dependentWitness } from '../../src/analysis/explain/dependent-witness.js';
import { outcomeOf } from '../../src/analysis/explain/outcome.js';
import { prepare } from '../../src/analysis/subject/prepare.js';
import { chosenModels } from '../../src/cli/model-options.js';
import { enumerate } from '../../src/engine/enumerate.js';
import { explain } from '../../src/index.js';
import { textOf } from './support.js';
import { canBeSeenReordered, threadsOf } from './two-threads.js';

const { SUITES, KERNEL_MODEL, EVERY = 1 } = process.env;
const bundled = (name) => fileURLToPath(new URL(`../../litmus/${name}`, import.meta.url));

/** Under these, a write reaches all other threads at once. */
const MULTI_COPY_ATOMIC = ['sc', 'tso', 'pso', 'wo', 'rc', 'aarch64', 'aarch32', 'riscv'];

/** The engine's events for a witness, thread by thread. */
function eventsOf(subject, witness, isAllowed) {
  const { goal } = outcomeOf(subject.program);
  let threads;
  const visit = (execution) => {
    const { witness: found, indices } = dependentWitness(execution);
    if (JSON.stringify(found) === JSON.stringify(witness)) threads = threadsOf(execution, indices);
    return threads !== undefined;
  };
  if (isAllowed) enumerate(subject.program, subject.fitted, { goal }, () => ({ visit }));
  for (const which of ['causal', 'coherent', 'all'])
    if (!threads) searchCandidates(subject, which, goal, visit);
  return threads;
}

/** Asks the oracle about two events of a cycle. The edges beside them say which half of an update is meant. */
function oracleFor(subject, witness, edges, isAllowed) {
  const threads = eventsOf(subject, witness, isAllowed);
  const has = (relation, end, index) =>
    edges.some((edge) => edge[end] === index && edge.relation.startsWith(relation));
  const ends = threads.flat().filter(({ at }) => edges.some(({ from, to }) => from === at || to === at));
  const scopes = (ends[0]?.annotation.sets ?? []).filter(
    (set) => set.startsWith('scope ') && ends.every(({ annotation }) => annotation.sets.includes(set)),
  );
  return (from, to) => {
    const thread = threads[witness.events[from].thread];
    const [a, b] = [from, to].map((index) => thread.find(({ at }) => at === index));
    const kinds = [
      a.writes && !(a.reads && has('rf', 'to', from)) ? 'write' : 'read',
      b.writes && !(b.reads && has('fr', 'from', to)) ? 'write' : 'read',
    ];
    return canBeSeenReordered(subject, thread, a, b, kinds, scopes);
  };
}

/** Two accesses to different locations, with no lock between: a test of two threads cannot hand a lock over. */
const isPair = ({ events }, from, to) =>
  from < to &&
  events[from].location !== events[to].location &&
  [from, to].every((index) => events[index].kind !== 'fence') &&
  events.slice(from, to + 1).every(({ kind }) => kind !== 'mark');

function* faultsOfAllowed(subject, { witness, relaxation, model }, counts) {
  const { cycle, causes } = relaxation;
  const reorders = oracleFor(subject, witness, cycle, true);
  const inCycle = (from, to, relation) =>
    cycle.some((e) => e.from === from && e.to === to && relation.test(e.relation));
  if (causes.length === 0) yield 'it names no cause';
  for (const { kind, events } of causes) {
    const [a, b, c] = events;
    counts[kind] = (counts[kind] ?? 0) + 1;
    if (kind === 'reordering' && isPair(witness, a, b) && !reorders(a, b))
      yield `${a} and ${b} cannot be reordered`;
    if (kind === 'forwarding') {
      const reads = witness.edges.some(
        ({ from, to, relation }) => from === a && to === b && relation === 'rf',
      );
      if (!reads || witness.events[a].thread !== witness.events[b].thread)
        yield `${b} does not read its own ${a}`;
    }
    if (kind !== 'propagation') continue;
    if (MULTI_COPY_ATOMIC.includes(model)) yield `${model} has no write that arrives late`;
    if (!inCycle(b, a, /^(fr|co)/)) yield `${b} does not miss ${a}`;
    if (c !== undefined && !inCycle(a, c, /^rf/)) yield `${c} does not see ${a}`;
    for (const { from, to, relation } of cycle) {
      if (relation === 'po' && isPair(witness, from, to) && reorders(from, to))
        yield `${from} and ${to} can be reordered`;
    }
  }
}

function* faultsOfForbidden(subject, { reasons: [reason] }, counts) {
  const { witness } = reason;
  const { stretches, links } = cyclePartsOf(reason);
  // What RCU orders depends on the other threads, and has a sentence of its own.
  if (reason.kind !== 'cycle' || stretches.some(({ edges }) => edges.some((e) => e.relation.endsWith('^-1'))))
    return;
  const isOneAccess = ({ edges }) => edges.every(({ relation }) => relation === 'same-access');
  const pairs = stretches.filter((part) => !isOneAccess(part) && isPair(witness, part.from, part.to));
  const reorders = pairs.length > 0 && oracleFor(subject, witness, links, false);
  for (const { from, to } of pairs) {
    counts.ordered = (counts.ordered ?? 0) + 1;
    if (reorders(from, to)) yield `${from} is said to be ordered before ${to}, but can be reordered`;
  }
}

function* faultsOfText(text) {
  const headings = text.split('\n').filter((line) => line.startsWith('Reason '));
  if (new Set(headings).size < headings.length) yield 'two reasons share a heading';
  if (/\b(undefined|NaN|null)\b(?!:)/.test(text.replace(/^.*line \d+: .*$/gm, '')))
    yield 'a sentence has a gap';
}

function expectTrueSentences(folder, model) {
  const counts = {};
  const names = readdirSync(folder).filter((name) => name.endsWith('.litmus'));
  const faults = names
    .filter((_, i) => i % EVERY === 0)
    .flatMap((name) => {
      const text = readFileSync(join(folder, name), 'utf8');
      const result = explain(text, { model });
      const subject = prepare(text, { model });
      return [
        ...(result.relaxation ? faultsOfAllowed(subject, result, counts) : []),
        ...(result.reasons.length > 0 ? faultsOfForbidden(subject, result, counts) : []),
        ...faultsOfText(textOf(result)),
      ].map((fault) => `${name}: ${fault}`);
    });
  if (SUITES) console.log(folder, counts);
  expect(faults).toEqual([]);
  expect(Object.keys(counts)).not.toEqual([]);
}

describe('the sentences of an explanation are true', { timeout: 3_600_000 }, () => {
  if (SUITES) {
    const kernel = () => chosenModels({ conf: 'linux-kernel.cfg', include: [KERNEL_MODEL] })[0].options.model;
    it.each(SUITES.trim().split(/\s+/))('in %s', (folder) =>
      expectTrueSentences(folder, /linux\/?$/.test(folder) ? kernel() : undefined),
    );
    return;
  }
  it.each(['tso', 'pso', 'pc', 'wo', 'rc', 'rc11', 'power', 'arm', 'aarch64', 'riscv'])(
    'for the classic shapes under %s',
    (model) => expectTrueSentences(bundled('shapes'), model),
  );
  it.each(['aarch64', 'arm', 'bpf', 'c11', 'lisa', 'mips', 'ppc', 'riscv', 'x86'])(
    'for the %s tests',
    (name) => expectTrueSentences(bundled(name)),
  );
});
