import { InputError } from '../../source/input-error.js';
import { usageError } from '../options.js';
import { applyConfig, findOnPath } from './herd-config.js';
import { applyOption, isOptionWithValue, nearestOption, type HerdSettings } from './herd-options.js';

export interface HerdArguments {
  readonly settings: HerdSettings;
  readonly operands: readonly string[];
  /** What to print in place of running tests. */
  readonly request?: 'help' | 'version' | 'libdir';
}

/** Options without a value that only style pictures or ask for diagnostics. */
const IGNORED_SWITCHES = ['v', 'q', 'web'];
const VIEWERS = ['gv', 'evince', 'preview'];

/** Reads herd7's command line. Of two settings the later wins, whether it is an option or in a `.cfg` file. */
export function parseHerdArguments(words: readonly string[]): HerdArguments {
  const settings: HerdSettings = { includes: [], variants: [], skipChecks: [] };
  const operands: string[] = [];
  const options: [spelt: string, value: string][] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    if (word[0] !== '-' || word === '-') {
      operands.push(word);
      continue;
    }
    if (word === '--') {
      while (++index < words.length) operands.push(words[index]);
      break;
    }
    const [, name, attached] = /^--?([^=]*)(?:=(.*))?$/s.exec(word) as (string | undefined)[] as [
      string,
      string,
      string?,
    ];
    if (name === 'help' || name === 'h') return { settings, operands, request: 'help' };
    if (name === 'version' || name === 'libdir') return { settings, operands, request: name };
    if (IGNORED_SWITCHES.includes(name)) continue;
    if (VIEWERS.includes(name)) {
      settings.viewer = `-${name}`;
      continue;
    }
    if (name !== 'c11' && !isOptionWithValue(name)) {
      throw usageError(
        `unknown option '${word}'${nearestOption(name).replace("'", "'-") || '; -help lists the options'}`,
      );
    }
    const value = name === 'c11' ? 'cpp11.cfg' : (attached ?? words.at(++index));
    if (value === undefined) throw usageError(`-${name} needs a value`);
    // Folders come first, so that `-conf FILE -I DIR` finds the file too.
    if (name === 'I' || name === 'set-libdir') settings.includes.push(value);
    else options.push([name === 'c11' ? '-conf' : `-${name}`, value]);
  }
  for (const [spelt, value] of options) {
    if (spelt === '-conf') applyConfig(settings, value);
    else {
      applyOption(settings, spelt, value, (kind, message) => {
        throw new InputError(kind, message);
      });
    }
  }
  standInForC11Files(settings);
  return { settings, operands };
}

/** herd7 finds these files in its own library, so scripts give no folder for them. */
function standInForC11Files(settings: HerdSettings): void {
  const { macros, model = '' } = settings;
  // Its macros for C11's functions are built in here.
  if (macros === 'c11.def' && !findOnPath(settings, macros)) settings.macros = undefined;
  if (/^c11_(?:orig|simp)\.cat$/.test(model) && !findOnPath(settings, model)) {
    throw usageError(
      `herd7's ${model} is not shipped: name its folder with -I, or use the shipped c11 or rc11`,
    );
  }
}
