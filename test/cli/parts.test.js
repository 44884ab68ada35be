import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinChecks, joinRaces, joinVerifications } from '../../src/analysis/parts/join-results.js';
import { ONE_PART } from '../../src/analysis/parts/one-part.js';
import { INTERRUPTED } from '../../src/engine/enumerate.js';
import { check, races, verify } from '../../src/index.js';
import { supervised } from '../../src/source/supervision.js';
import { newInterrupt } from '../loops/facts.js';
import { anyProgram, PROGRAMS } from '../loops/random-programs.js';
import { runs } from '../portable/properties.js';
import { cycles } from '../portable/random-cycles.js';
import { programs } from '../portable/random-programs.js';
import { folderWith, records, ROOT } from './run.js';

const bundled = (name) => readFileSync(join(ROOT, 'litmus', `${name}.litmus`), 'utf8');

/** A short warm-up leaves some parts to be surprised, and to search everything. */
const inParts = (count, warmUp, ask) =>
  Array.from({ length: count }, (_, index) => supervised({ part: { index, count, warmUp } }, ask));

function expectSameInParts(text, options, count, warmUp) {
  const both = (ask, join) => [join(inParts(count, warmUp, () => ask(text, options))), ask(text, options)];
  const same = ([joined, whole], view) => expect(view(joined)).toEqual(view(whole));
  same(both(check, joinChecks), (result) => ({ ...result, notes: [...result.notes].sort() }));
  same(both(races, joinRaces), ({ verdict, races }) => [
    verdict,
    new Set(races.map(({ accesses }) => `${accesses.map(({ line }) => line).sort()}`)),
  ]);
  same(both(verify, joinVerifications), ({ verdict, reachable, incomplete }) => ({
    fails: ['violated', 'deadlock'].includes(verdict),
    reachable,
    incomplete,
  }));
}

/** Each part searches the program twice, so a large one is passed over. */
function expectSameIfSmall(text, options, count, warmUp) {
  const { incomplete } = supervised({ interrupt: newInterrupt() }, () => check(text, options));
  fc.pre(!incomplete.includes(INTERRUPTED));
  expectSameInParts(text, options, count, warmUp);
}

test('the parts of a random search join to its result', () => {
  const features = { sync: true, branches: true, updates: true, loops: true, locks: true, size: 9 };
  const property = fc.property(
    fc.oneof(programs(features), cycles()),
    fc.constantFrom('sc', 'tso', 'rc11', 'power'),
    fc.integer({ min: 2, max: 4 }),
    fc.constantFrom(1, 100_000),
    ({ text }, model, count, warmUp) => expectSameIfSmall(text, { model, unroll: 3 }, count, warmUp),
  );
  fc.assert(property, runs(40));
});

test('so do those of programs with spins, identical threads, barriers and writes that nobody reads', () => {
  const aimed = ['identical threads', 'barriers', 'writes that nobody reads'].map((kind) => PROGRAMS[kind]);
  const property = fc.property(
    fc.oneof(anyProgram, ...aimed),
    fc.constantFrom('sc', 'rc11', 'rc11', 'tso', 'power'),
    fc.integer({ min: 2, max: 5 }),
    fc.constantFrom(0, 1, 100_000),
    (text, model, count, warmUp) => expectSameIfSmall(text, { model, unroll: 2 }, count, warmUp),
  );
  fc.assert(property, runs(60));
});

test.each([
  ['locks/peterson', 'tso'],
  ['locks/lock-ticket', 'rc11'],
  ['barriers/barrier-twice', 'sc'],
  ['shapes/IRIW', 'power'],
  ['shapes/SB', 'sc'],
])('so do those of %s under %s', (name, model) => expectSameInParts(bundled(name), { model }, 3, 100_000));

test('no part claims what only the whole search can', () => {
  const text = bundled('shapes/IRIW');
  for (const { observation, incomplete } of inParts(3, 1, () => check(text)))
    expect([observation, incomplete]).toEqual(['unknown', [ONE_PART]]);
  expect(inParts(2, 1, () => verify(text).verdict)).toEqual(['unknown', 'unknown']);
});

test('a part that is cut short leaves the joined answer unknown', () => {
  const [first, second] = inParts(2, 1, () => verify(bundled('shapes/IRIW')));
  const late = { ...second, incomplete: ['the search ran out of time', ONE_PART] };
  const joined = joinVerifications([first, late]);
  expect([joined.verdict, joined.reachable]).toEqual(['unknown', undefined]);
});

test('merge joins parts, and refuses one that is missing, doubled or of another search', () => {
  const folder = folderWith({ 'IRIW.litmus': bundled('shapes/IRIW') });
  const part = (share, name, more = '') =>
    folder.run(`check IRIW.litmus --model sc --part ${share} --output ${name} ${more}`);
  expect(part('1/2', '1.jsonl')).toMatchObject({ status: 0, stderr: expect.stringContaining('1 partial') });
  part('2/2', '2.jsonl', '--timeout 90');
  part('2/2', 'other.jsonl', '--unroll 1');

  const merged = folder.run('merge 2.jsonl 1.jsonl');
  const [whole] = records(folder.run('check IRIW.litmus --model sc --format json').stdout);
  expect([records(merged.stdout), merged.status]).toEqual([[{ ...whole, fingerprint: undefined }], 0]);

  const refusal = (message) => ({ status: 2, stderr: expect.stringMatching(message) });
  expect(folder.run('merge 1.jsonl')).toMatchObject({ ...refusal(/part 2\/2 of .* is missing/), stdout: '' });
  expect(folder.run('merge 1.jsonl 2.jsonl 1.jsonl')).toMatchObject(refusal(/part 1\/2 of .* is doubled/));
  expect(folder.run('merge 1.jsonl other.jsonl')).toMatchObject({
    ...refusal(/differ in their/),
    stdout: '',
  });
});

test.each([
  ['check SB --part 3/2', /--part takes I\/N/],
  ['check SB --part 1/2 --verdict-only', /cannot be used with --verdict-only/],
  ['races SB --part 1/2 --shard 1/2', /cannot be used with --shard/],
  ['verify SB --part 1/2 --format junit', /--part writes JSON/],
])('%s is refused', (line, message) =>
  expect(folderWith().run(line)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  }),
);
