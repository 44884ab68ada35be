import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/command-table.ts';
import { completionsOf } from '../../src/cli/completions.ts';
import { chosenModels, MODEL_OPTIONS } from '../../src/cli/model-options.ts';
import { parseOptions } from '../../src/cli/parse-options.ts';
import { SUITE_OPTIONS } from '../../src/cli/suite-options.ts';
import { BIN, ENVIRONMENT, fencepost, folderWith } from './run.js';

const parse = (line) => parseOptions(line.split(' '), { ...MODEL_OPTIONS, ...SUITE_OPTIONS });

test('options take their values in every usual way', () => {
  expect(parse('a -j2 --model=sc,tso -m pso - --timeout 1.5 -q --expect -- --b')).toEqual({
    values: { jobs: 2, model: ['sc', 'tso', 'pso'], timeout: 1.5, quiet: true, expect: 'comments' },
    operands: ['a', '-', '--b'],
  });
});

test.each([
  ['-qf json a', { quiet: true, format: 'json' }, ['a']],
  [
    '-qfjson -mtso -m=sc -I../x.y -o-',
    { quiet: true, format: 'json', model: ['tso', 'sc'], include: ['../x.y'], output: '-' },
    [],
  ],
  ['-q true --force false', { quiet: true, force: true }, ['true', 'false']],
  ['-j 1 -j2 -o - 007 1e3 -5.litmus help', { jobs: 2, output: '-' }, ['007', '1e3', '-5.litmus', 'help']],
  ['--expect - --output=--a --relax=', { expect: '-', output: '--a', relax: [''] }, []],
  ['a --expect -q -- -mtso --expect', { expect: 'comments', quiet: true }, ['a', '-mtso', '--expect']],
  ['--output="a" --bell 010', { output: '"a"', bell: '010' }, []],
])('%s is read', (line, values, operands) => expect(parse(line)).toEqual({ values, operands }));

test.each([
  ['-qx', "unknown option '-qx'"],
  ['--model.name sc', "unknown option '--model.name'"],
  ['--no-quiet', "unknown option '--no-quiet'"],
  ['--output --froce', '--output needs a value'],
  ['-m -q', '--model needs a value'],
  ['-q=no', '--quiet takes no value'],
  ['--unroll -1', 'at least 0'],
  ['--modle sc', "did you mean '--model'"],
  ['-model sc', "did you mean '--model'"],
  ['--__proto__ x', 'unknown option'],
  ['--jobs 0', 'at least 1'],
  ['--unroll 1.5', 'whole number'],
  ['--model', 'needs a value'],
  ['--model=', 'needs a value'],
  ['--quiet=no', 'takes no value'],
  ['--model tos', "did you mean 'tso'"],
  ['--model none.cat', "cannot find 'none.cat'"],
  ['--model linux-kernel.cfg', 'give it to --conf'],
  ['--model tso --variant nothing', 'not supported'],
  ['--model tso --skip-check coherense', "did you mean 'coherence'"],
  ['--macros a.def', 'name one with --model'],
])('%s is refused', (line, message) => expect(() => chosenModels(parse(line).values)).toThrow(message));

test('an unknown command gets a suggestion and exit code 2', () => {
  expect(fencepost('chekc')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("did you mean 'check'"),
  });
});

test('every command has examples, and they use only its options', async () => {
  for (const load of COMMANDS.values()) {
    const { name, examples, options } = await load();
    expect(examples.length, name).toBeGreaterThan(0);
    // herd reads herd7's options by itself.
    if (name !== 'herd') for (const [line] of examples) parseOptions(line.split(' '), options);
  }
  expect(fencepost('check --help').stdout).toMatch(/--model MODEL[^]*Examples:[^]*fencepost check SB/);
  expect(fencepost('--help').stdout).toMatch(/fencepost check +Say whether[^]*Exit codes/);
});

test.each([
  [['che'], ['check']],
  [['check', '--verd'], ['--verdict-only']],
  [
    ['check', '-f', 'j'],
    ['json', 'junit'],
  ],
  [['compare', '--models', 'sc,ts'], ['sc,tso']],
  [['check', 'SB'], []],
])('%j completes to %j', async (words, offered) =>
  expect(await completionsOf(words, COMMANDS)).toEqual(offered),
);

test('completion offers no file name that the shell would run', () => {
  const folder = folderWith({ 'mine.cat': '', 'm$(true).cat': '' });
  expect(folder.run('--get-yargs-completions fencepost check --model m').stdout).toBe('mips\nmine.cat\n');
});

test.skipIf(process.platform === 'win32')('bash completes with the printed script', () => {
  const script = `fencepost() { "$NODE" "$BIN" "$@"; }
    eval "$(fencepost completion)"
    COMP_WORDS=(fencepost check --res); COMP_CWORD=2
    $(complete -p fencepost | sed 's/.*-F //; s/ .*//')
    echo "\${COMPREPLY[@]}"`;
  const env = { ...ENVIRONMENT, NODE: process.execPath, BIN, SHELL: '/bin/bash' };
  expect(spawnSync('bash', ['-c', script], { env, encoding: 'utf8' }).stdout).toBe('--resume\n');
});

test('a checkout with no build says how to get one', () => {
  const folder = folderWith({ 'bin/fencepost.js': readFileSync(BIN) });
  expect(spawnSync(process.execPath, [folder.at('bin/fencepost.js')], { encoding: 'utf8' })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^fencepost: error: there is no build yet; run 'npm install' in .*\n$/),
  });
});

test('completion takes the name of a shell that it knows', () => {
  expect(fencepost('completion zsh', { env: { SHELL: '/bin/bash' } }).stdout).toContain('#compdef');
  expect(fencepost('completion bash', { env: { SHELL: '/bin/zsh' } }).stdout).toContain('COMPREPLY');
  expect(fencepost('completion fish')).toMatchObject({ status: 2, stdout: '' });
});
