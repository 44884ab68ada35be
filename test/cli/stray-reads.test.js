import { describe, expect, it } from 'vitest';
import { folderWith } from './run.js';

/** Thread 1 adds what it reads, 0 or 8, to the address of y. */
const litmus = (access, condition, y = 'int y') =>
  `AArch64 t\n{ x=8; ${y}; 0:X1=x; 1:X1=x; 1:X2=y; }\nP0 | P1;\nSTR WZR,[X1] | LDR W0,[X1];\n` +
  `| ${access} W3,[X2,W0,SXTW];\nexists (${condition})`;
const run = (command, text) => folderWith({ 't.litmus': text }).run(`${command} t.litmus`);

describe('a read beside a variable', () => {
  it('is left out by herd, with a warning', () => {
    const { status, stdout, stderr } = run('herd', litmus('LDR', '1:X0=0 /\\ 1:X3=1'));
    expect(status).toBe(0);
    expect(stdout).toContain('Observation t Never 0 1');
    expect(stderr).toContain("are left out (line 5: this access at offset 8 is outside 'y')");
  });

  it.each([
    ['it may give the outcome', 'herd', litmus('LDR', '1:X0=8')],
    ['it may be the exception', 'herd', litmus('LDR', '1:X0=0')],
    ['it is a write', 'herd', litmus('STR', '1:X0=1')],
    ['the variable is an array', 'herd', litmus('LDR', '1:X0=1', 'int y[2]')],
    ['the command is not herd', 'check', litmus('LDR', '1:X0=1')],
  ])('is an error if %s', (_, command, text) =>
    expect(run(command, text)).toMatchObject({ status: 2, stderr: expect.stringContaining('5:3: error') }),
  );
});
