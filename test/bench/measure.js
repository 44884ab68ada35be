// Times one process. Node cannot ask what a child used, so bash and GNU time do.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

export const HAS_GNU_TIME = spawnSync('/usr/bin/time', ['-f', '%M', 'true']).status === 0;

/** Node would spend longer on reading these certificates than on starting. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, LC_NUMERIC: 'C' };

const SCRIPT = `ulimit -c 0; ulimit -t "$1"; shift; TIMEFORMAT='%3R %3U %3S'; { time "$@" 2>&4; } 4>&2 2>&3`;

/**
 * Gives `cpu` and `wall` in seconds, `megabytes` at the peak, `status`, `stdout` and `stderr`.
 * A process is `stopped` once it has used `limit` seconds of processor time.
 */
export function measure(words, scratch, { limit } = {}) {
  const [memoryFile, outputFile] = [join(scratch, 'memory'), join(scratch, 'output')];
  const timed = HAS_GNU_TIME ? ['/usr/bin/time', '-f', '%M', '-o', memoryFile, ...words] : words;
  const output = openSync(outputFile, 'w');
  const run = spawnSync('bash', ['-c', SCRIPT, 'bash', limit ? `${Math.ceil(limit)}` : 'hard', ...timed], {
    env: { ...ENVIRONMENT, XDG_CACHE_HOME: join(scratch, 'cache') },
    stdio: ['ignore', output, 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  closeSync(output);
  if (run.error) throw run.error;
  const lastLine = (text) => text.trim().split('\n').at(-1);
  const [wall, user, system] = lastLine(run.output[3]).split(' ').map(Number);
  const megabytes = HAS_GNU_TIME ? Number(lastLine(readFileSync(memoryFile, 'utf8'))) / 1024 : undefined;
  const stdout = readFileSync(outputFile, 'utf8');
  rmSync(outputFile);
  const cpu = user + system;
  const stopped = run.status > 128 && cpu >= 0.9 * limit;
  return { cpu, wall, megabytes, status: run.status, stopped, stdout, stderr: run.stderr };
}

/** Runs each of `jobs` in turn, `rounds` times over, so that a busy moment falls on all. Gives each one's median run. */
export function medians(jobs, rounds, by = 'cpu') {
  const all = Array.from({ length: rounds }, () => jobs.map((job) => job()));
  return jobs.map((_, i) => all.map((round) => round[i]).sort((a, b) => a?.[by] - b?.[by])[rounds >> 1]);
}
