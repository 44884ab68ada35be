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

const refuseOption: Refuse = (kind, message) => {
  throw new InputError(kind, message);
};

/** The settings of a herd7 `.cfg` file, such as the kernel's. Its folder joins `includes`. */
export function readConfig(name: string, includes: readonly string[]): HerdSettings {
  const settings: HerdSettings = { includes: [...includes], variants: [], skipChecks: [] };
  applyConfig(settings, name);
  return settings;
}

export function applyConfig(
  settings: HerdSettings,
  name: string,
  refuseName = refuseOption,
  open: readonly string[] = [],
): void {
  const folders = isAbsolute(name)
    ? []
    : [...settings.includes, ...(process.env.HERDLIB ? [process.env.HERDLIB] : [])];
  const path =
    [name, ...folders.map((folder) => join(folder, name))].find((candidate) => existsSync(candidate)) ??
    refuseName('invalid', `cannot find '${name}': give its path, or name its folder with -I`);
  if (open.includes(resolve(path))) refuseName('invalid', `'${name}' includes itself`);
  if (open.length >= LIMITS.includeDepth) {
    refuseName('limit', `configuration files are nested more than ${LIMITS.includeDepth} deep`);
  }
  const source = new Source(path, readSharedText(path));
  settings.includes.push(dirname(path));
  for (const line of source.text.matchAll(/^([ \t]*)([^#\s][^\s=]*)[ \t]*=?(.*)/gm)) {
    const [key, value] = [line[2], line[3].trim()];
    const refuse: Refuse = (kind, message) => {
      throw errorAt(source, line.index + line[1].length, kind, message);
    };
    if (key !== 'local-conf' && !isOptionWithValue(key))
      refuse('syntax', `unknown key '${key}'${nearestOption(key)}`);
    if (value === '') refuse('syntax', `${key} needs a value`);
    if (key.endsWith('conf')) {
      applyConfig(settings, key === 'conf' ? value : join(dirname(path), value), refuse, [
        ...open,
        resolve(path),
      ]);
    } else applyOption(settings, key, value, refuse);
  }
}
