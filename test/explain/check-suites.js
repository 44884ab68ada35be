// Explains every test of some suites, and fails unless each verdict has a reason whose edges hold and
// are opened all the way down. After a build:
//
//   node test/explain/check-suites.js FOLDER... [-- OPTIONS OF fencepost explain]
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { allSteps, faultsOf } from './witness-relations.js';

const COMMAND = fileURLToPath(new URL('../../bin/fencepost.js', import.meta.url));
const BASIC =
  /^(po|po-loc|loc|(rf|co|fr)[ei]?|rmw|same-instance|same-access|(pick-)?(addr|data|ctrl))(\^-1)?$/;

function faultsOfResult(result) {
  if (result.error) return [result.error.message];
  const unopened = allSteps(result.reasons.flatMap(({ steps }) => steps))
    .filter(({ relation, paths }) => paths.length === 0 && !BASIC.test(relation))
    .map(({ relation }) => `${relation} is not opened`);
  return [...new Set([...faultsOf(result), ...unopened])];
}

function isExplained(folder, options) {
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    [COMMAND, 'explain', folder, '--format', 'json', ...options],
    { encoding: 'utf8', maxBuffer: 2 ** 29 },
  );
  const results = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const faults = results.flatMap((result) =>
    faultsOfResult(result).map((fault) => `  ${result.file}: ${fault}`),
  );
  const forbidden = results.filter(({ verdict }) => verdict === 'forbidden');
  const counts = [
    `${results.length} tests`,
    `${forbidden.length} forbidden`,
    `${forbidden.filter(({ reasons }) => reasons.length > 0).length} by a check`,
    `${forbidden.filter(({ impossible }) => impossible).length} with no candidate`,
    `${faults.length} faults`,
  ];
  console.log([`${folder}: ${counts.join(', ')}`, ...faults].join('\n'));
  if (status !== 0) console.error(stderr);
  return status === 0 && faults.length === 0 && forbidden.length > 0;
}

const words = process.argv.slice(2);
const split = words.includes('--') ? words.indexOf('--') : words.length;
const passed = words.slice(0, split).map((folder) => isExplained(folder, words.slice(split + 1)));
if (passed.length === 0) console.error('Usage: check-suites.js FOLDER... [-- OPTIONS]');
process.exitCode = passed.length > 0 && passed.every(Boolean) ? 0 : 1;
