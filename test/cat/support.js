import { check, loadModel } from '../../src/index.ts';

/** With no checks it has four executions, one for each pair of values read. SC has three. */
export const SB = `test SB
shared x, y;
thread { x = 1; let r = y; }
thread { y = 1; let r = x; }
exists (0:r == 0 && 1:r == 0)`;

/** `files` are those that the model can include. */
export function under(text, { test = SB, files = {}, ...options } = {}) {
  const include = (file) => (file in files ? { file, text: files[file] } : undefined);
  return check(test, { model: loadModel(text, { include, ...options }) });
}

export function executionsUnder(text, options) {
  const { executions, incomplete } = under(text, options);
  if (incomplete.length > 0) throw new Error(incomplete.join());
  return executions.positive + executions.negative;
}

export function errorUnder(text, options) {
  try {
    under(text, options);
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    const { file, line, column } = error.location;
    return `${error.kind} ${file}:${line}:${column} ${error.message}`;
  }
  return 'no error';
}
