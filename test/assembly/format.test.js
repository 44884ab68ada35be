import { describe, expect, it } from 'vitest';
import { check } from '../../src/analysis/check/check.js';
import { examplesIn, FOLDERS, litmus } from './support.js';

const answer = (text, options) => {
  const { observation, states } = check(text, options);
  return { observation, states };
};
const observationOf = (text, options) => check(text, options).observation.toLowerCase();

describe.each(FOLDERS)('litmus/%s', (folder) => {
  it.each(examplesIn(folder))('$file gives its result, however it is laid out', ({ text }) => {
    expect(observationOf(text)).toBe(/Result: (\w+)/.exec(text)[1].toLowerCase());
    const layouts = [
      `\n(* above the header *)\n\n${text.trimEnd()}`,
      text.replaceAll('\n', '\r\n'),
      text.replaceAll('\n', '\r'),
      text.replace(/ +/g, '\t'),
      text.replaceAll(' ', '\u00a0'),
      text.replaceAll('/\\', '∧'),
    ];
    for (const layout of layouts) expect(answer(layout)).toEqual(answer(text));
  });
});

describe('a condition', () => {
  const race = (tail) => litmus('X86', 'int a[2]={3,4}; p=x;', ['MOV [x],$1', 'MOV EAX,[x]'], tail);

  it.each([
    ['exists (1:EAX=1)', 'sometimes'],
    ['forall (1:EAX=0 \\/ 1:EAX=1)', 'always'],
    ['~exists ([x]!=1)', 'never'],
    ['filter (1:EAX=1) exists (1:eax=1)', 'always'],
    ['exists (1:EAX=2 => x=5)', 'always'],
    ['exists (~(a[1]=4) \\/ p!=x)', 'never'],
  ])('%s', (tail, observation) => expect(observationOf(race(tail))).toBe(observation));
});

describe('a name', () => {
  it('can be that of a symbolic register', () => {
    const text = litmus('X86_64', '%rsx=x;', ['movl $2,%value; movl %value,(%rsx)'], 'forall (x=2)');
    expect(observationOf(text)).toBe('always');
  });

  it('is only text', () => {
    const text = litmus(
      'X86',
      '',
      ['MOV [__proto__],$1; JMP constructor; constructor:'],
      'forall (__proto__=1)',
    );
    expect(observationOf(text)).toBe('always');
  });
});

describe('a loop', () => {
  it('that retries a store-conditional needs no bound', () => {
    const increment = 'L: LDXR W0,[X1]; ADD W0,W0,#1; STXR W2,W0,[X1]; CBNZ W2,L';
    const text = litmus('AArch64', '0:X1=x; 1:X1=x;', [increment, increment], 'forall (x=2)');
    expect(check(text, { unroll: 1 }).incomplete).toEqual([]);
    expect(observationOf(text, { unroll: 1 })).toBe('always');
  });

  it('that is cut leaves the answer unknown', () => {
    const text = litmus('X86', '', ['L: INC EBX; CMP [x],$0; JE L', 'MOV [x],$1'], 'exists (0:EBX=50)');
    expect(observationOf(text, { unroll: 2 })).toBe('unknown');
  });
});
