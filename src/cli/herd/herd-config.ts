import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { errorAt, InputError } from '../../source/input-error.js';
import { LIMITS } from '../../source/limits.js';
import { Source } from '../../source/source.js';
import { readSharedText } from '../../suite/read-text.js';
import {
  applyOption,
  isOptionWithValue,
  nearestOption,
  type HerdSettings,
  type Refuse,
} from './herd-options.js';

/** Files that each include the next twice would otherwise take for ever. */
const MOST_FILES = 1000;

const refuseOption: Refuse = (kind, message) => {
  throw new InputError(kind, message);
};

/** The settings of a herd7 `.cfg` file, such as the kernel's. Its folder joins `includes`. */
export function readConfig(name: string, includes: readonly string[]): HerdSettings {
  const settings: HerdSettings = { includes: [...includes], variants: [], skipChecks: [] };
  applyConfig(settings, name);
  return settings;
}

export function findOnPath({ includes }: HerdSettings, name: string): string | undefined {
  const folders = isAbsolute(name)
    ? []
    : [...includes, ...(process.env.HERDLIB ? [process.env.HERDLIB] : [])];
  return [name, ...folders.map((folder) => join(folder, name))].find((candidate) => existsSync(candidate));
}

/** `open` holds the files that include this one, and `budget` what is left for the whole tree of them. */
export function applyConfig(
  settings: HerdSettings,
  name: string,
  refuseName = refuseOption,
  open: readonly string[] = [],
  budget = { files: MOST_FILES },
): void {
  const path = findOnPath(settings, name);
  if (path === undefined && name === 'cpp11.cfg') {
    // Scripts give herd7's own configuration for C11, mostly with a `-model` after it.
    settings.model = 'c11_partialSC.cat';
    settings.macros = undefined;
    return;
  }
  if (path === undefined)
    return refuseName('invalid', `cannot find '${name}': give its path, or name its folder with -I`);
  if (budget.files-- === 0) refuseName('limit', `a configuration reads more than ${MOST_FILES} files`);
  if (open.includes(resolve(path))) refuseName('invalid', `'${name}' includes itself`);
  if (open.length >= LIMITS.includeDepth) {
    refuseName('limit', `configuration files are nested more than ${LIMITS.includeDepth} deep`);
  }
  const source = new Source(path, readSharedText(path));
  if (!settings.includes.includes(dirname(path))) settings.includes.push(dirname(path));
  for (const line of source.text.matchAll(/^([ \t]*)([^#\s][^\s=]*)[ \t]*=?(.*)/gm)) {
    const [key, value] = [line[2], line[3].trim()];
    const refuse: Refuse = (kind, message) => {
      throw errorAt(source, line.index + line[1].length, kind, message);
    };
    if (key !== 'local-conf' && !isOptionWithValue(key))
      refuse('syntax', `unknown key '${key}'${nearestOption(key)}`);
    if (value === '') refuse('syntax', `${key} needs a value`);
    if (key.endsWith('conf')) {
      const included = key === 'conf' ? value : join(dirname(path), value);
      applyConfig(settings, included, refuse, [...open, resolve(path)], budget);
    } else applyOption(settings, key, value, refuse);
  }
}
