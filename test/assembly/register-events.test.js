import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check, explain, loadModel } from '../../src/index.js';
import { Random } from '../../src/tm/random.js';
import { randomAArch64, randomAArch64Program } from './random-aarch64.js';
import { examplesIn, litmus } from './support.js';

const flagsOf = (text, ...checks) =>
  check(text, { model: loadModel(`AArch64\ninclude "aarch64.cat"\n${checks.join('\n')}`) }).flags;

describe('register events', () => {
  const text = litmus('AArch64', '0:X1=x;', [
    'LDR W0,[X1]; CMP W0,#1; CSEL W2,W0,W3,EQ; CBZ W2,L; L: STR W2,[X1]',
  ]);

  it.each([
    '[ADDR]; iico_data; [R]; iico_data; [Wreg]; rf-reg; [Rreg]',
    '[Rreg]; iico_data; [PRED]; iico_ctrl; [Wreg]',
    '[Rreg]; iico_data; [BCC]; po; [DATA]; iico_data; [W]',
    '[Wreg]; po & loc; [Rreg]',
  ])('has %s', (relation) => expect(flagsOf(text, `flag ~empty ${relation} as found`)).toEqual(['found']));

  it.each([
    '(Rreg | Wreg | B) & (M | F)',
    'iico_data \\ same-instance',
    'iico_data & po',
    'rf-reg \\ (po & loc)',
  ])('has no %s', (term) =>
    expect(flagsOf(text, `flag ~empty ${term} as found`, 'flag ~empty Rreg as made')).toEqual(['made']),
  );

  it('are not made for a model that does not ask', () => {
    expect(flagsOf(text, 'flag ~empty ~(M | F) as found')).toEqual([]);
  });

  it('carry the dependencies that the engine tracks', () => {
    const model = loadModel(`AArch64
      include "aarch64.cat"
      let flow = [R]; iico_data+; rf-reg; (iico_data+; rf-reg)*
      let differs(a, b) = (a \\ b) | (b \\ a)
      flag ~empty differs(flow; [ADDR]; iico_data; [M], addr) as addr
      flag ~empty differs(flow; [DATA]; iico_data; [W], data) as data
      flag ~empty differs(flow; iico_data; [BCC]; po; [M], ctrl; [M]) as ctrl`);
    const random = new Random(1);
    for (let round = 0; round < 60; round++) {
      const test = randomAArch64(random, 'chain', round % 3 === 0);
      const { flags, states } = check(test, { model });
      expect({ flags, states }, test).toEqual({ flags: [], states: check(test).states });
    }
  });
});

// Arm's files are not ours to ship. HERD_MODELS names herd/libdir in a clone of herdtools7.
const { HERD_MODELS, ORACLE_SCALE = 1, ORACLE_SEED = 1 } = process.env;

describe.runIf(HERD_MODELS)("Arm's own model", () => {
  const include = (name) => {
    const file = join(HERD_MODELS, name);
    return existsSync(file) ? { file, text: readFileSync(file, 'utf8') } : undefined;
  };
  const arms = () => loadModel(include('aarch64.cat').text, { file: 'aarch64.cat', include });

  it.each([
    ['chains', (random) => randomAArch64(random, 'chain')],
    ['chains of mixed sizes', (random) => randomAArch64(random, 'chain', true)],
    ['programs of mixed sizes and pairs', (random) => randomAArch64Program(random, 'program')],
  ])(
    'agrees with ours on random %s',
    (_, generate) => {
      const [model, random] = [arms(), new Random(+ORACLE_SEED)];
      for (let round = 0; round < 500 * ORACLE_SCALE; round++) {
        const test = generate(random);
        expect(check(test).states, test).toEqual(check(test, { model }).states);
      }
    },
    120_000 * ORACLE_SCALE,
  );

  it('is explained like ours', () => {
    const model = arms();
    for (const { text } of examplesIn('aarch64')) {
      const [ours, theirs] = [explain(text), explain(text, { model })];
      expect([theirs.verdict, theirs.reasons.length > 0]).toEqual([ours.verdict, ours.reasons.length > 0]);
    }
  });
});
