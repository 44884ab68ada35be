import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fencepost, folderWith } from '../cli/run.js';
import { textOf } from './weakened-models.js';

describe('generate', () => {
  it.each([
    ['tso', 'portable'],
    ['rc11', 'C'],
    ['power', 'PPC'],
  ])('writes a suite for %s in %s that test passes', (model, dialect) => {
    const folder = folderWith();
    const line = `generate --model ${model} --arch ${dialect} --using fences --allowed --output suite`;
    const { stdout } = folder.run(line);
    expect(stdout).toContain(`Wrote ${readdirSync(folder.at('suite')).length} ${dialect} tests`);
    expect(folder.run('test suite -j 1').status).toBe(0);
    expect(folder.run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  });

  it("writes a suite for a user's model, which a weaker one fails", () => {
    const folder = folderWith({ 'mine.cat': textOf('tso') });
    folder.run('generate --model mine.cat --using fences --output suite');
    expect(folder.run('test suite -j 1 --model mine.cat').status).toBe(0);
    expect(folder.run('test suite -j 1 --model pso').status).toBe(1);
  });

  it('writes nothing for an impossible cycle', () => {
    const folder = folderWith();
    const { status, stderr } = folder.run(['generate', '--cycle', 'PodWW Fre PodWR Fre', '-o', 'a.litmus']);
    expect([status, stderr]).toEqual([2, expect.stringContaining("'PodWW' and 'Fre' do not join")]);
    expect(readdirSync(folder.path)).toEqual([]);
  });
});

describe('distinguish', () => {
  it('writes the smallest test, and takes a --relax set', () => {
    const folder = folderWith();
    const { stdout } = folder.run('distinguish sc --relax WR --accesses 4 --output found.litmus -f json');
    expect(JSON.parse(stdout).accesses).toBe(4);
    expect(folder.read('found.litmus')).toMatch(/^test SB\n/);
  });

  it('says what it searched, and does not call two models equal', () => {
    const folder = folderWith({ 'copy.cat': textOf('tso') });
    const { status, stdout } = folder.run('distinguish tso copy.cat --accesses 3 --output found.litmus');
    expect(status).toBe(0);
    expect(stdout).toContain('Up to 3 accesses: every outcome of every program.');
    expect(stdout).not.toMatch(/equal|equivalent|same/);
    expect(readdirSync(folder.path)).toEqual(['copy.cat']);
  });

  it('gives the same result with two jobs as with one', () => {
    // IRIW, with 6 accesses, is the smallest test that needs two readers to agree.
    const folder = folderWith({
      'causal.cat': 'acyclic po-loc | rf | co | fr\nacyclic po | rf | co\nirreflexive (po | rf | co)+; fr',
      'two.cat': `include "causal.cat"
        let stale = [range(rfe)]; po; fre; rfe
        irreflexive stale; stale`,
    });
    const [one, two] = [1, 2].map((jobs) =>
      folder.run(`distinguish causal.cat two.cat --using fences -f json -j ${jobs}`),
    );
    expect(JSON.parse(one.stdout).accesses).toBe(6);
    expect(two).toEqual(one);
  });

  it.each([
    ['tso', 'two models'],
    ['tso psoo', "did you mean 'pso'"],
    ['tso pso --accesses 9', 'from 1 to 8'],
    ['tso pso --arch sparc', "cannot be written for 'sparc'"],
  ])('refuses "%s"', (line, message) => {
    expect(fencepost(`distinguish ${line}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
