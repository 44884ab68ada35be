// JavaScript checks no arguments. Without this, `check(text, 'tso')` and `{ modle: 'tso' }` would answer
// under the default model, and the caller would take that for the answer under TSO.
import { InputError } from './input-error.js';
import { didYouMean } from './suggest.js';

/** Every name of an options type, and no other. To add an option and not its name is a type error. */
export type OptionNames<Options> = Readonly<Record<keyof Options, true>>;

/**
 * Throws for options that are no object, or have a near miss of one of `names`. Other extra keys do no harm.
 * `everyName` has the options of the library's other functions too.
 */
export function checkArguments(text: unknown, options: unknown, names: object, everyName: object): void {
  if (typeof text !== 'string')
    throw new InputError(
      'invalid',
      `the first argument is the text itself, as a string, and not ${kindOf(text)}`,
    );
  const known = Object.keys(names);
  if (options === undefined) return;
  if (kindOf(options) !== 'an object') {
    const example = known.includes('model')
      ? `, as in { model: ${typeof options === 'string' ? `'${options}'` : '...'} }`
      : '';
    throw new InputError('invalid', `the options must be an object${example}, and not ${kindOf(options)}`);
  }
  const given = options as Record<string, unknown>;
  for (const name in given) {
    if (known.includes(name) || given[name] === undefined) continue;
    // One object may serve several functions, with `model` for `check` and `models` for `compare`.
    const missing = Object.hasOwn(everyName, name)
      ? known.filter((other) => given[other] === undefined)
      : known;
    // Almost any short word is one letter away from a name as short as `sc`.
    const hint = didYouMean(
      name,
      missing.filter((other) => other.length > 2 || other === name.toLowerCase()),
    );
    if (hint !== '') throw new InputError('invalid', `there is no option '${name}'${hint}`);
  }
}

function kindOf(value: unknown): string {
  if (value === undefined || value === null) return `${value}`;
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (Array.isArray(value)) return 'an array';
  if (ArrayBuffer.isView(value)) return 'bytes';
  if ('architecture' in value && 'text' in value && 'macros' in value) return 'a model';
  return ['Map', 'Set', 'Promise', 'String'].reduce(
    (kind, tag) => (Object.prototype.toString.call(value) === `[object ${tag}]` ? `a ${tag}` : kind),
    'an object',
  );
}
