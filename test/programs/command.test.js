import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { splitFlags } from '../../src/cli/program-options.js';
import { folderWith, records, ROOT } from '../cli/run.js';
import { CLANG } from './support.js';

const bundled = (name) => readFileSync(join(ROOT, 'litmus/programs', name), 'utf8');

function folderOf(files) {
  const folder = folderWith(files);
  const run = (line, ...more) => folder.run([...line.split(' '), ...more, '--clang', CLANG]);
  return { ...folder, run, json: (line, ...more) => records(run(`${line} --format json`, ...more).stdout) };
}

test('--cflags is split as a shell would, and nothing is expanded', () => {
  expect(splitFlags(String.raw`-DA="x y" '-I$HOME dir' -Db\ c`)).toEqual(['-DA=x y', '-I$HOME dir', '-Db c']);
});

describe.skipIf(!CLANG)('C and C++ programs on the command line', () => {
  test('a race is told by file, line, call and name', () => {
    const folder = folderOf({ 'stack.c': bundled('stack.c') });
    const { status, stdout } = folder.run('races stack.c --svg race.svg');
    expect(status).toBe(1);
    expect(stdout).toMatch(/Race on node->next: thread \d (reads|frees) it at stack\.c:2[24]/);
    expect(stdout).toMatch(/in pop \(stack\.c:2[24]\), called from main \(stack\.c:33\)/);
    expect(stdout).toContain('node is a heap object of 16 bytes, allocated by thread 0 in push (stack.c:14)');
    expect(folder.read('race.svg')).toContain('free node');
    const [{ accesses, witness }] = folder.json('races stack.c')[0].races;
    expect(accesses.map(({ file, calls }) => `${file} ${calls[0].function}`)).toEqual([
      'stack.c pop',
      'stack.c pop',
    ]);
    expect(witness.objects).toMatchObject([{ name: 'node', storage: 'heap', size: 16, thread: 0 }]);
    expect(folder.json('verify stack.c --cflags=-DLEAK')).toMatchObject([{ verdict: 'correct' }]);
  });

  test("a trace leaves out the library's insides", () => {
    const { stdout } = folderOf({ 'mailbox.cpp': bundled('mailbox.cpp') }).run(
      'verify mailbox.cpp --cflags=-DLOST_WAKEUP',
    );
    expect(stdout).toContain('thread 0, in main (mailbox.cpp:49), waits for thread 1 to end');
    expect(stdout).toMatch(
      /thread 1, in Mailbox::receive \(mailbox\.cpp:27\).*waits for a signal on mailbox\.changed/,
    );
    expect(stdout).toContain('takes mailbox.mutex');
    expect(stdout).not.toMatch(/_M_|_Z|%\d|\/usr\/|__|closure/);
  });

  test('fences names the orders to change, and edits nothing', () => {
    const folder = folderOf({ 'ring.c': bundled('ring.c') });
    expect(folder.json('fences ring.c --cflags=-DPUBLISH=memory_order_relaxed')).toMatchObject([
      {
        verdict: 'repaired',
        fences: [{ file: 'ring.c', line: 21, operation: 'store', kind: 'release', replaces: 'relaxed' }],
        spare: [{ line: 19, operation: 'load', kind: 'seq_cst', weaker: 'acquire' }],
      },
    ]);
    expect(folder.read('ring.c')).toBe(bundled('ring.c'));
  });

  test('--link joins files, and no shell sees a name or a flag', () => {
    const name = "-a $(b) 'c';.c";
    const folder = folderOf({
      [name]:
        '#include <assert.h>\n#include <string.h>\nconst char *word(void);\nint main(void) { assert(!strcmp(word(), "$x y")); }',
      'word.cpp': 'extern "C" const char *word() { return WORD; }',
    });
    const linked = folder.json('verify --link word.cpp', `--cflags='-DWORD="$x y"'`, `./${name}`);
    expect(linked).toMatchObject([{ verdict: 'correct' }]);
    expect(folder.run('verify', `./${name}`).stderr).toMatch(
      /:4:\d+: error: the function 'word' is not modelled/,
    );
  });

  test("a compile error shows clang's message, and the other files still run", () => {
    const folder = folderOf({ 'bad.c': 'int main(void) { return x; }', 'good.c': 'int main(void) {}' });
    const { status, stdout, stderr } = folder.run('verify bad.c good.c --jobs 2');
    expect(status).toBe(2);
    expect(stdout + stderr).toContain("bad.c:1:25: error: use of undeclared identifier 'x'");
    expect(stdout).toMatch(/good\.c.*correct/);
  });

  test('--resume notices a changed header', () => {
    const folder = folderOf({
      'a.c': '#include <assert.h>\n#include "n.h"\nint main(void) { assert(N); }',
      'n.h': '#define N 1',
    });
    const verdicts = () => {
      folder.run('verify a.c --format json --output out.jsonl --resume');
      return records(folder.read('out.jsonl')).map(({ verdict }) => verdict);
    };
    expect(verdicts()).toEqual(['correct']);
    folder.write('n.h', '#define N 0');
    expect(verdicts()).toEqual(['violated']);
  });

  test('a directory means its litmus tests', () => {
    const folder = folderOf({
      'd/a.c': 'int main(void) {}',
      'd/b.litmus': 'test b\nshared x;\nthread { x = 1; }',
    });
    expect(folder.json('verify d').map(({ test }) => test)).toEqual(['b']);
  });
});
