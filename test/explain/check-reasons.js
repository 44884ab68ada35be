// Reads the lines of `fencepost explain --format json`, and fails unless every verdict is explained
// by edges that hold, opened all the way down.
import { readFileSync } from 'node:fs';
import { allSteps, faultsOf } from './witness-relations.js';

const BASIC = /^(po|po-loc|(rf|co|fr)[ei]?|rmw|same-instance|(pick-)?(addr|data|ctrl))(\^-1)?$/;

const results = readFileSync(0, 'utf8')
  .split('\n')
  .filter(Boolean)
  .map((line) => JSON.parse(line));
const faults = results.flatMap((result) => {
  if (result.error) return `${result.file}: ${result.error.message}`;
  const unopened = allSteps(result.reasons.flatMap(({ steps }) => steps))
    .filter(({ relation, paths }) => paths.length === 0 && !BASIC.test(relation))
    .map(({ relation }) => `${relation} is not opened`);
  return [...faultsOf(result), ...unopened].map((fault) => `${result.file}: ${fault}`);
});
const forbidden = results.filter(({ verdict }) => verdict === 'forbidden').length;
console.log(
  [...faults, `${results.length} results, ${forbidden} forbidden, ${faults.length} faults`].join('\n'),
);
process.exitCode = faults.length === 0 && forbidden > 0 ? 0 : 1;
