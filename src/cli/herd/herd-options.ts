import type { Shown } from '../../analysis/witness/shown-executions.js';
import type { InputErrorKind } from '../../source/input-error.js';
import { didYouMean } from '../../source/suggest.js';

/** What herd7's options and `.cfg` files say. Files are as they were named, not yet looked up. */
export interface HerdSettings {
  model?: string;
  bell?: string;
  macros?: string;
  includes: string[];
  variants: string[];
  skipChecks: string[];
  unroll?: number;
  timeout?: number;
  verdictOnly?: boolean;
  hexa?: boolean;
  /** Which executions to draw, how many, and where. */
  show?: Shown;
  mostShown?: number;
  pictures?: string;
  suffix?: string;
  /** The option that asked for a viewer to be started. */
  viewer?: string;
  jobs?: number;
}

export type Refuse = (kind: InputErrorKind, message: string) => never;

const words = (text: string): string[] => text.trim().split(/\s+/);

/** Options with a value that change no answer: most style herd7's pictures. */
const IGNORED = words(`
  showevents doshow unshow showinitrf showfinalrf showpo symetric noid showraw oneinit showinitwrites cycles
  classes showobserved edgemerge showlegend showkind shortlegend labelinit showthread squished fixedsize
  extrachars brackets initrfpos finalrfpos initpos splines margin pad sep fontname fontsize edgefontsizedelta
  penwidth arrowsize edgeattr overlap graph dotmode mono scale xscale yscale dsiy siwidth ptscale boxscale shift
  threadposy relabel withbox labelbox movelabel dotcom dotheader tikz texmacros
  debug verbose exit archcheck`);

/** Options that would change an answer, with the values at which they do not. */
const UNSUPPORTED = new Map(
  words(`
    through=none restrict=none optace=iico,false machsize=auto endian=little initwrites=true checkfilter=true
    badexecs=true strictskip=false statelessrc11=false dumpallfaults=false dumpes=false candidates=false
    outcomereads=false throughflag badflag maxphantom kinds conds names oknames excl nonames rename`).map(
    (entry) => {
      const [name, values] = entry.split('=');
      return [name, values?.split(',') ?? []];
    },
  ),
);

const FORBIDDEN_EXECUTIONS =
  "; 'fencepost explain FILE --svg FILE.svg' draws the forbidden executions with the check that each fails, " +
  'and -skipcheck NAME lets those of one check through';

const SUPPORTED = words(`
  model cat conf bell macros I include set-libdir variant skipcheck skipchecks unroll timeout speedcheck hexa
  show showflag nshow showone o view suffix j jobs`);

export function isOptionWithValue(name: string): boolean {
  return SUPPORTED.includes(name) || IGNORED.includes(name) || UNSUPPORTED.has(name);
}

export function nearestOption(name: string): string {
  return didYouMean(name, [...SUPPORTED, ...IGNORED, 'version', 'help']);
}

/** Applies any option with a value but `conf`. `spelt` is its name as the user wrote it. */
export function applyOption(settings: HerdSettings, spelt: string, value: string, refuse: Refuse): void {
  const name = spelt.replace(/^-+/, '');
  const oneOf = <const T extends string>(...choices: T[]): T =>
    choices.find((choice) => choice === value.toLowerCase()) ??
    refuse('invalid', `${spelt} takes one of ${choices.join(', ')}, not '${value}'`);
  const number = (form: RegExp, what: string): number =>
    form.test(value) ? Number(value) : refuse('invalid', `${spelt} takes ${what}, not '${value}'`);
  const items = value.split(/[\s,]+/).filter(Boolean);
  switch (name) {
    case 'model':
    case 'cat':
      settings.model = value;
      return;
    case 'bell':
    case 'macros':
    case 'suffix':
      settings[name] = value;
      return;
    case 'I':
    case 'include':
    case 'set-libdir':
      return void settings.includes.push(value);
    case 'variant':
      return void settings.variants.push(...items);
    case 'skipcheck':
    case 'skipchecks':
      return void settings.skipChecks.push(...items);
    case 'unroll':
      settings.unroll = value === 'none' ? undefined : number(/^\d{1,9}$/, 'a whole number');
      return;
    case 'timeout':
      // As in herd7, 0 sets no limit.
      settings.timeout =
        value === 'none' ? undefined : number(/^(\d+\.?\d*|\.\d+)(e-?\d)?$/, 'seconds') || undefined;
      return;
    case 'j':
    case 'jobs':
      settings.jobs = number(/^[1-9]\d{0,3}$/, 'a whole number, at least 1');
      return;
    case 'speedcheck':
      settings.verdictOnly = oneOf('false', 'true', 'fast') !== 'false';
      return;
    case 'hexa':
      settings.hexa = oneOf('true', 'false') === 'true';
      return;
    case 'show': {
      const shown = oneOf('prop', 'neg', 'cond', 'wit', 'all', 'none');
      settings.show = shown === 'none' ? undefined : shown;
      return;
    }
    case 'showflag':
      settings.show = { flag: value };
      return;
    case 'nshow':
      settings.mostShown = value === 'none' ? undefined : number(/^\d{1,9}$/, 'a whole number');
      return;
    case 'showone':
      if (oneOf('true', 'false') === 'true') settings.mostShown = 1;
      return;
    case 'view':
      settings.viewer = value === 'none' ? undefined : `-view ${value}`;
      return;
    case 'o':
      settings.pictures = value;
      return;
  }
  const harmless = UNSUPPORTED.get(name);
  if (harmless && !harmless.includes(value.toLowerCase())) {
    const advice = name === 'through' ? FORBIDDEN_EXECUTIONS : '';
    refuse('unsupported', `${spelt} ${value} would change herd7's answer, and is not supported${advice}`);
  }
}
