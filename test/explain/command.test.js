import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { folderWith } from '../cli/run.js';
import { shape } from './support.js';

describe('fencepost explain', () => {
  const files = { 'SB.litmus': shape('SB'), 'MP.litmus': shape('MP') };

  it('writes SVG and DOT', () => {
    const folder = folderWith(files);
    const { status, stdout } = folder.run('explain SB.litmus --model tso --svg sb.svg --dot sb.dot');
    expect([status, stdout.split('\n')[0]]).toEqual([0, 'SB under tso: allowed']);
    expect(folder.read('sb.svg')).toContain('>a: W x=1</text>');
    expect(folder.read('sb.dot').match(/ -> /g)).toHaveLength(4);
  });

  it('writes several pictures into a folder', () => {
    const folder = folderWith(files);
    folder.run('explain SB.litmus MP.litmus --model sc,tso --dot out');
    expect(readdirSync(folder.at('out')).sort()).toEqual([
      'MP-sc.dot',
      'MP-tso.dot',
      'SB-sc.dot',
      'SB-tso.dot',
    ]);
  });

  it('does not draw over a test', () => {
    const folder = folderWith(files);
    expect(folder.run('explain --svg SB.litmus MP.litmus').status).toBe(2);
    expect(folder.read('SB.litmus')).toBe(files['SB.litmus']);
  });
});
