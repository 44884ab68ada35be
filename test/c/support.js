import { readFileSync } from 'node:fs';
import { check } from '../../src/analysis/check/check.js';
import { loadModel } from '../../src/models/load-model.js';

export const fixture = (name) => ({
  file: name,
  text: readFileSync(new URL(`kernel/${name}`, import.meta.url), 'utf8'),
});

export function smallKernel(variants = []) {
  const [macros, bell] = [fixture('small.def'), fixture('small.bell')];
  return loadModel(fixture('small.cat').text, { file: 'small.cat', macros, bell, variants });
}

/** A test whose threads all take `x`, `y` and `z`. */
export function litmus(bodies, tail, initial = '') {
  const threads = bodies.map((body, i) => `P${i}(int *x, int *y, int *z) {\n${body}\n}\n`);
  return `C test\n{ ${initial} }\n${threads.join('')}${tail}\n`;
}

/** The final value of `r` after one thread has run. */
export function valueOf(body, { initial, model } = {}) {
  const { states, incomplete } = check(litmus([body], 'locations [0:r]', initial), { model });
  if (states.length !== 1 || incomplete.length > 0) throw new Error(JSON.stringify({ states, incomplete }));
  return states[0]['0:r'];
}

/** The line, column and message of the error that `run` throws. */
export function errorOf(run) {
  try {
    run();
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    return `${error.location?.line}:${error.location?.column} ${error.message}`;
  }
  return 'no error';
}
