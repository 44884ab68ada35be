import fc from 'fast-check';
import { expect, it } from 'vitest';
import { check, races, tm, verify } from '../../src/index.js';
import { PLAIN } from '../../src/report/style.js';
import { traceText } from '../../src/report/trace-text.js';
import { runs } from './properties.js';

// A thread is a list of sections. Each takes the mutex, waits while (or if) n is below a level, adds to n, and
// wakes others, before or after it unlocks.
const sections = fc.record({
  guard: fc.constantFrom('while', 'while', 'if'),
  level: fc.constantFrom(0, 0, 1, 1, 2),
  add: fc.constantFrom(1, 2, -1),
  wake: fc.constantFrom('', 'signal', 'signal', 'broadcast'),
  late: fc.boolean(),
});
const programs = fc
  .array(fc.array(sections, { minLength: 1, maxLength: 2 }), { minLength: 2, maxLength: 3 })
  .filter((threads) => threads.flat().length <= 3);

function textOf(threads) {
  const section = ({ guard, level, add, wake, late }) => {
    const ending = [wake && `${wake}(c);`, 'unlock(m);'];
    return `lock(m); ${guard} (n < ${level}) wait(c, m); n = 2 * n + ${add}; ${(late ? ending.reverse() : ending).join(' ')}`;
  };
  const bodies = threads.map((thread) => `thread { ${thread.map(section).join(' ')} }`);
  return `test t shared n; mutex m; condvar c; ${bodies.join('\n')} locations (n)`;
}

/** POSIX's rules, run directly: a sleeper may wake at any time, but only a signal makes it. */
function walk(threads) {
  const finals = new Set();
  let deadlock = false;
  const visit = (n, places) => {
    const moved = (from, thread, place) => from.map((each, other) => (other === thread ? place : each));
    const sleepers = places.flatMap(({ phase }, thread) => (phase === 'asleep' ? thread : []));
    const awake = (from, thread) => moved(from, thread, { ...from[thread], phase: 'woken' });
    const woken = (wake, from) => {
      if (!wake || sleepers.length === 0) return [from];
      return wake === 'signal' ? sleepers.map((each) => awake(from, each)) : [sleepers.reduce(awake, from)];
    };
    const steps = places.flatMap(({ at, phase }, thread) => {
      if (at === threads[thread].length || phase === 'asleep') return [];
      const { guard, level, add, wake, late } = threads[thread][at];
      const done = moved(places, thread, { at: at + 1, phase: 'start' });
      if (phase === 'signalling') return woken(wake, done).map((next) => [n, next]);
      if (n < level && (guard === 'while' || phase === 'start'))
        return [[n, moved(places, thread, { at, phase: 'asleep' })]];
      const after = late ? [moved(places, thread, { at, phase: 'signalling' })] : woken(wake, done);
      return after.map((next) => [2 * n + add, next]);
    });
    if (steps.length === 0 && sleepers.length > 0) deadlock = true;
    else if (steps.length === 0) finals.add(n);
    return [...steps, ...sleepers.map((thread) => [n, awake(places, thread)])];
  };
  const seen = new Set([JSON.stringify([0, threads.map(() => ({ at: 0, phase: 'start' }))])]);
  for (const state of seen) for (const next of visit(...JSON.parse(state))) seen.add(JSON.stringify(next));
  return { finals, deadlock };
}

it('check, verify and tm find the final states and the deadlocks that the rules give', () => {
  const verdicts = new Set();
  const property = fc.property(programs, fc.constantFrom('sc', 'rc11', 'power'), (threads, model) => {
    const text = textOf(threads);
    const { finals, deadlock } = walk(threads);
    const verdict = deadlock ? 'deadlock' : 'correct';
    const valuesOf = ({ states }) => new Set(states.map(({ n }) => n));
    const [simulated] = tm(text, { systems: ['lock'], traces: false });
    expect([valuesOf(check(text, { model })), verify(text, { model }).verdict]).toEqual([finals, verdict]);
    expect([valuesOf(simulated), simulated.verdict]).toEqual([finals, verdict]);
    verdicts.add(verdict);
  });
  fc.assert(property, runs(20));
  expect(verdicts.size).toBe(2);
});

it('a signal wakes one waiter, and a broadcast all', () => {
  const text = (wake) => `test t shared go; mutex m; condvar c[2];
    fn until(shared flag, condvar changed, mutex held) { while (!flag) wait(changed, held); }
    thread[2] { lock(m); until(go, c[1], m); unlock(m); } thread { lock(m); go = 1; unlock(m); ${wake} }`;
  const wakes = ['signal(c[1]);', 'signal(c[1]); signal(c[1]);', 'broadcast(c[1]);', 'broadcast(c[0]);'];
  expect(wakes.map((wake) => verify(text(wake)).verdict)).toEqual([
    'deadlock',
    'correct',
    'correct',
    'deadlock',
  ]);
});

it('a signal orders nothing', () => {
  const handover = `test t shared x; mutex m; condvar c;
    thread { x = 1; signal(c); } thread { lock(m); wait(c, m); let r = x; unlock(m); }`;
  expect(races(handover).verdict).toBe('racy');
  const storeBuffering = `test t shared x, y; condvar c;
    thread { x = 1; signal(c); let r = y; } thread { y = 1; broadcast(c); let r = x; } exists (!0:r && !1:r)`;
  expect(check(storeBuffering, { model: 'tso' }).observation).toBe('sometimes');
});

it('a wait without the mutex is a violation', () => {
  expect(verify('test t mutex m; condvar c; thread { wait(c, m); }').verdict).toBe('violated');
});

it('a trace tells of waits and signals in words', () => {
  const text = (guard, waiters) => `test t shared go; mutex m; condvar c;
    thread[${waiters}] { lock(m); ${guard} (!go) wait(c, m); assert(go); unlock(m); }
    thread { lock(m); go = 1; signal(c); unlock(m); }`;
  for (const model of ['sc', 'power']) {
    const trace = (...form) => traceText(verify(text(...form), { model }).counterexample, PLAIN);
    expect(trace('if', 1)).toContain('wakes for no reason, takes m');
    expect(trace('while', 2)).toMatch(
      /starts to wait on c[^]*finds threads 0 and 1 waiting[^]*wakes thread [01]/,
    );
    expect(trace('while', 2)).not.toContain('no reason');
  }
});
