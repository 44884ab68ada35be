import type { State } from '../program/state.js';
import { subjectOf, type ResultRecord } from '../report/result-record.js';

/** What a result, a log, a kinds file or a comment says of one test, in a form in which they can be compared. */
export interface Outcome {
  readonly command: string;
  readonly test?: string;
  readonly file?: string;
  /** The model or system. */
  readonly subject?: string;
  /** A command's verdict or `error`; or for `check`, the looser `allowed`, `not always`, `maybe` or `deadlock`. */
  readonly verdict: string;
  /** As `stateKey` writes them. Absent unless all are known. */
  readonly states?: readonly string[];
  /** The states are those that hardware showed, with how often, so others may be possible too. */
  readonly observed?: ReadonlyMap<string, number>;
  /** What else must agree where both sides state it, such as `flags`. */
  readonly facts: ReadonlyMap<string, string>;
}

/** One spelling for a state, whichever tool printed it: `0:r1=1; x=2`, in order of name. */
export function stateKey(bindings: readonly (readonly [string, string])[]): string {
  const plain = (value: string): string =>
    value
      .replaceAll(' ', '')
      .replace(/\b0x[\da-f]+\b/gi, (hex) => `${BigInt(hex)}`)
      // herd7's name for a value that nothing constrains.
      .replace(/^S\d+$/, '?');
  const written = bindings.map(([name, value]) => `${name.replace(/^\[(.*)\]$/, '$1')}=${plain(value)}`);
  return written.sort().join('; ');
}

export function bindingsOf(key: string): [string, string][] {
  return key.split(';').flatMap((binding): [string, string][] => {
    const [name, value] = binding.split('=');
    return name.trim() === '' ? [] : [[name.trim(), value?.trim() ?? '']];
  });
}

/** The facts of a `check`, from its result or its log. */
export function checkFacts(
  flags: readonly string[],
  isUndefined: boolean,
  executions: number,
): Map<string, string> {
  return new Map([
    ['flags', [...flags].sort().join(', ') || 'none'],
    ['undefined behaviour', isUndefined ? 'yes' : 'no'],
    ['data race', isUndefined || flags.includes('data-race') ? 'yes' : 'no'],
    ['some execution ends', executions > 0 ? 'yes' : 'no'],
    ...flags.map((flag) => [`flag ${flag}`, 'yes'] as const),
  ]);
}

/** The fields of any command's result that are compared. */
interface Compared extends ResultRecord {
  readonly observation?: string;
  readonly verdict?: string;
  readonly quantifier?: string | null;
  readonly states?: readonly State[];
  readonly incomplete?: readonly string[];
  readonly verdictOnly?: boolean;
  readonly flags?: readonly string[];
  readonly undefinedBy?: readonly string[];
  readonly executions?: number | { readonly positive: number; readonly negative: number };
  readonly races?: readonly { readonly location: string }[];
  readonly sla?: boolean | null;
  readonly tsc?: boolean | null;
  readonly opaque?: boolean | null;
  readonly fences?: readonly unknown[];
}

function verdictOf({
  command,
  observation,
  verdict,
  error,
  quantifier,
  incomplete,
  executions,
}: Compared): string {
  // With executions left out, a witness does not tell `sometimes` from `always`.
  const onlyWitnesses = typeof executions === 'object' && executions.negative === 0;
  if (observation === 'sometimes' && incomplete?.length && onlyWitnesses) return 'allowed';
  if (command === 'explain' && (verdict === 'allowed' || verdict === 'forbidden')) {
    // What is explained of a `forall` is its failure.
    if (quantifier === 'forall') return verdict === 'allowed' ? 'not always' : 'always';
    if (quantifier === null) return 'maybe';
    return verdict === 'allowed' ? verdict : 'never';
  }
  return observation ?? verdict ?? (error ? 'error' : 'answered');
}

export function outcomeOf(record: Compared): Outcome {
  const { test, file, flags, undefinedBy, executions, races, fences } = record;
  const verdict = verdictOf(record);
  const complete = verdict !== 'unknown' && !record.verdictOnly && !record.incomplete?.length;
  const facts =
    complete && flags && typeof executions === 'object'
      ? checkFacts(flags, Boolean(undefinedBy?.length), executions.positive + executions.negative)
      : new Map<string, string>();
  if (complete && races)
    facts.set('races on', [...new Set(races.map((race) => race.location))].sort().join(', ') || 'none');
  if (complete && fences) facts.set('fences', `${fences.length}`);
  for (const property of ['sla', 'tsc', 'opaque'] as const) {
    if (complete && typeof record[property] === 'boolean')
      facts.set(property, record[property] ? 'yes' : 'no');
  }
  const keyOf = (state: State): string =>
    stateKey(
      Object.entries(state).map(([name, v]) => [name, Array.isArray(v) ? `{${v.join(',')}}` : `${v}`]),
    );
  const states = complete && Array.isArray(record.states) ? record.states.map(keyOf) : undefined;
  // These commands answer `check`'s question too.
  const command = ['compare', 'explain'].includes(record.command) ? 'check' : record.command;
  return { command, test, file, subject: subjectOf(record), verdict, states, facts };
}
