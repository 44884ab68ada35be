import { readFileSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dependentWitness } from '../../src/analysis/explain/dependent-witness.js';
import { prepare } from '../../src/analysis/subject/prepare.js';
import { parseCat } from '../../src/cat/parse-cat.js';
import { TermTable } from '../../src/cat/term-table.js';
import { BASE_RELATIONS } from '../../src/cat/term.js';
import { CompiledModel } from '../../src/engine/consistency/compiled-model.js';
import { enumerate } from '../../src/engine/enumerate.js';
import { check, explain, loadModel } from '../../src/index.js';
import { Source } from '../../src/source/source.js';
import { pair, relation, runModel, set } from '../engine/naive-cat.js';
import { loopFreePrograms, randomModels } from '../engine/random-inputs.js';
import { PORTABLE_MODELS as MODELS } from '../portable/properties.js';
import { allSteps, faultsOf } from './witness-relations.js';

// For a longer hunt: EXPLAIN_SCALE=20 EXPLAIN_SEED=7 npx vitest run test/explain/edges
const { EXPLAIN_SCALE = 1, EXPLAIN_SEED = 1 } = process.env;
const runs = (count) => ({ seed: Number(EXPLAIN_SEED), numRuns: count * EXPLAIN_SCALE });
const ANYTHING = loadModel('"anything"\ninclude "cos.cat"');

/** The base sets and relations of the candidate that a witness shows, with the witness's numbers for events. */
function baseOf({ program }, witness) {
  const bases = new Map();
  const names = [...BASE_RELATIONS, 'R', 'W', 'F', 'IW', 'FW'];
  const fitted = CompiledModel.of(ANYTHING.text).fit(program);
  let members;
  const visit = (execution) => {
    const found = dependentWitness(execution);
    if (JSON.stringify(found.witness) !== JSON.stringify(witness)) return false;
    const terms = new TermTable();
    members = (sort, name) =>
      execution.relations.membersOf(terms.base(sort, name)).map((id) => found.indices[id]);
    const sets = execution.graph.events.flatMap(({ annotation }) => annotation.sets);
    for (const name of [...names, ...sets, ...'NA RLX ACQ REL ACQ_REL SC RMW'.split(' ')]) {
      const all = members(BASE_RELATIONS.includes(name) ? 'relation' : 'set', name);
      const pairs = all.flatMap((from, i) => (i % 2 ? [] : pair(from, all[i + 1])));
      bases.set(name, BASE_RELATIONS.includes(name) ? relation(pairs) : set(all));
    }
    return true;
  };
  enumerate(program, fitted, { goal: program.condition.proposition, skipFaults: true }, () => ({ visit }));
  expect(members, 'the witness is a candidate with the outcome').toBeDefined();
  return bases;
}

/** Has the naive interpreter work out each relation that a reason names, from the model's definitions. */
function expectEdgesInRelations(subject, { witness, steps }) {
  // `t` is the name that random models use, for many things, inside expressions.
  const named = allSteps(steps).filter(({ relation }) => !/\bt\b/.test(relation));
  if (named.length === 0) return 0;
  const bases = baseOf(subject, witness);
  named.forEach(({ from, to }, i) => bases.set(`edge${i}`, relation([pair(from, to)])));
  const definitions = (file) => ({
    ...file,
    statements: file.statements.filter(({ kind }) => kind !== 'check' && kind !== 'with'),
  });
  const probes = named.map((step, i) => `flag empty (${step.relation}) & edge${i} as missing${i}`);
  const source = new Source('probes.cat', `"probes"\n${probes.join('\n')}`);
  const { files, include } = subject.model.text;
  const text = {
    files: [...files.map(definitions), { ...parseCat(source), source }],
    include: (...where) => definitions(include(...where)),
  };
  const missing = runModel(text, set(witness.events.keys()), (name) => bases.get(name) ?? set([]));
  expect(missing.map((name) => named[name.slice('missing'.length)])).toEqual([]);
  return named.length;
}

function expectSound(text, model) {
  const result = explain(text, { model, reasons: 3 });
  const { observation } = check(text, { model, verdictOnly: true });
  expect(result.verdict).toBe({ never: 'forbidden', unknown: 'unknown' }[observation] ?? 'allowed');
  if (result.verdict === 'unknown') return 0;
  expect(faultsOf(result)).toEqual([]);
  const subject = prepare(text, { model });
  return result.reasons.reduce((sum, reason) => sum + expectEdgesInRelations(subject, reason), 0);
}

/** The program with one of its candidates' final states as its condition: if it can, one that the model forbids. */
function aimed(program, model, pick) {
  const body = program.slice(0, program.lastIndexOf('}') + 1);
  const texts = (under) =>
    check(body, { model: under }).states.map((state) =>
      Object.entries(state)
        .flatMap(([name, value]) => (typeof value === 'number' ? `${name} == ${value}` : []))
        .join(' && '),
    );
  const [all, allowed] = [texts(ANYTHING), texts(model)];
  const forbidden = all.filter((state) => !allowed.includes(state));
  const states = (forbidden.length > 0 ? forbidden : all).filter(Boolean);
  fc.pre(states.length > 0);
  return `${body}\nexists (${states[pick % states.length]})`;
}

const small = loopFreePrograms.filter((text) => text.match(/;/g).length <= 14);

describe('each edge of an explanation is in its relation', { timeout: 120_000 * EXPLAIN_SCALE }, () => {
  it.each(MODELS)('for the classic shapes under %s', (model) => {
    const folder = new URL('../../litmus/shapes/', import.meta.url);
    const texts = readdirSync(folder).map((name) => readFileSync(new URL(name, folder), 'utf8'));
    const edges = texts.filter((text) => /^exists/m.test(text)).map((text) => expectSound(text, model));
    expect(edges.reduce((a, b) => a + b)).toBeGreaterThan(30);
  });

  it.each([
    ['the shipped models', fc.constantFrom(...MODELS), 40],
    [
      'random models',
      randomModels.filter((text) => /acyclic|irreflexive/.test(text)).map((text) => loadModel(text)),
      80,
    ],
  ])('for random programs under %s', (_, models, count) => {
    let edges = 0;
    const sound = (program, model, pick) => void (edges += expectSound(aimed(program, model, pick), model));
    fc.assert(fc.property(small, models, fc.nat(), sound), runs(count));
    expect(edges).toBeGreaterThan(count / 2);
  });
});

describe('under sc', () => {
  it('counts every candidate once, and finds a shortest cycle', () => {
    const agrees = (program, pick) => {
      const text = aimed(program, 'sc', pick);
      const { verdict, candidates, moreCandidates, reasons } = explain(text, { reasons: 3 });
      fc.pre(verdict === 'forbidden' && !moreCandidates);
      const { executions, states } = check(text, { model: ANYTHING });
      if (!JSON.stringify(states).includes('?')) expect(candidates).toBe(executions.positive);
      for (const { kind, witness, steps } of reasons) {
        if (kind !== 'cycle') continue;
        const bases = baseOf(prepare(text, {}), witness);
        const edge = (name, a, b) => bases.get(name).members.has(pair(a, b));
        const events = [...witness.events.keys()];
        const next = (a) =>
          events.filter(
            (b) =>
              ['po', 'rf', 'co'].some((name) => edge(name, a, b)) ||
              events.some((w) => edge('rf', w, a) && edge('co', w, b)),
          );
        let reached = events.map((event) => [event]);
        for (let length = 1; length < steps.length; length++) {
          reached = reached.map((some) => [...new Set(some.flatMap(next))]);
          expect(reached.some((some, start) => some.includes(start))).toBe(false);
        }
      }
    };
    fc.assert(fc.property(small, fc.nat(), agrees), runs(25));
  });
});
