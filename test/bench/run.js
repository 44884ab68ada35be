// The benchmark: npm run bench -- [SECTION...] [options]. It prints Markdown.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Bench, ROOT } from './bench.js';
import { HAS_GNU_TIME } from './measure.js';
import { SECTIONS } from './sections.js';

const USAGE = `Usage: npm run bench -- [SECTION...] [options]

${SECTIONS.map(({ name, title, slow }) => `  ${name.padEnd(16)}${title}${slow ? ' (only when named)' : ''}`).join('\n')}

  --suites DIR        Holds the public suites, a folder each; by default ../shared/conformance
  --suite DIR         A folder of tests for the section 'suites', in place of those; may be repeated
  --programs DIR      Holds C programs and a cases.jsonl; by default ../shared/cases/scale
  --herd-models DIR   Holds herd7's own .cat files; by default $HERD_MODELS
  --kernel-model DIR  Holds linux-kernel.cfg and its files; by default $KERNEL_MODEL
  --rounds N          Most of our runs are made N times, and the median counts; by default 3
  --tiny              Tiny inputs, to see that the benchmark runs`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    suites: { type: 'string', default: join(ROOT, '..', 'shared', 'conformance') },
    suite: { type: 'string', multiple: true },
    programs: { type: 'string', default: join(ROOT, '..', 'shared', 'cases', 'scale') },
    'herd-models': { type: 'string', default: process.env.HERD_MODELS ?? '' },
    'kernel-model': { type: 'string', default: process.env.KERNEL_MODEL ?? '' },
    rounds: { type: 'string', default: '3' },
    tiny: { type: 'boolean' },
    help: { type: 'boolean', short: 'h' },
  },
});

const chosen = positionals.map((wanted) => SECTIONS.find(({ name }) => name === wanted));
if (values.help || chosen.includes(undefined) || !/^[1-9]\d*$/.test(values.rounds)) {
  console.log(USAGE);
  process.exit(values.help ? 0 : 2);
}

const scratch = mkdtempSync(join(tmpdir(), 'fencepost-bench-'));
const bench = new Bench(values, scratch);
bench.say(
  `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}; ` +
    `${bench.herdVersion === undefined ? 'no herd7 on PATH' : `herd7 ${bench.herdVersion}`}; ` +
    `${bench.genmcVersion === undefined ? 'no genmc on PATH' : `GenMC ${bench.genmcVersion}`}. ` +
    'Times are processor time with start-up and one job, unless a table says otherwise. NODE_EXTRA_CA_CERTS is unset.',
);
if (!HAS_GNU_TIME) bench.say('Memory is not measured: that needs GNU time as /usr/bin/time.');
// The first run of a command writes its code cache, which is part of installing and not of running.
for (const command of ['check', 'races'])
  bench.fencepost([command, join(ROOT, 'litmus', 'shapes', 'SB.litmus')]);
bench.fencepost(['herd', join(ROOT, 'litmus', 'x86', 'SB.litmus')]);
// With no clang this is refused, and the first run that is measured writes the cache.
bench.fencepost(['verify', join(ROOT, 'litmus', 'programs', 'ring.c')], { statuses: [0, 2] });
for (const section of chosen.length > 0 ? chosen : SECTIONS.filter(({ slow }) => !slow)) {
  bench.say(`## ${section.title}`);
  try {
    await section.run(bench);
  } catch (error) {
    bench.say(`\nFailed: ${error.message}`);
    process.exitCode = 1;
  }
}
rmSync(scratch, { recursive: true });
