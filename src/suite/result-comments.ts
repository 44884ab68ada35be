import type { NamedText } from '../models/model-options.js';
import { errorAt } from '../source/input-error.js';
import { Source } from '../source/source.js';
import { didYouMean } from '../source/suggest.js';
import type { Outcome } from './outcome.js';

const VERIFIED = ['correct', 'violated', 'deadlock', 'unknown'];

/** The verdicts that a comment may expect of each command. */
const VERDICTS = new Map([
  ['check', ['never', 'sometimes', 'always', 'allowed', 'forbidden', 'maybe', 'deadlock', 'unknown']],
  ['races', ['race-free', 'racy', 'unknown']],
  ['verify', [...VERIFIED, 'starvation']],
  ['tm', VERIFIED],
]);

const FIRST_WORDS = ['Never', 'Sometimes', 'Always', 'DEADLOCK', ...VERDICTS.keys()];

/** `Result:` at the start of a comment, or of a line within one. */
const COMMENT = /(?:^[ \t*]*|(?:\/\/+|[(/]\*+)[ \t]*)Result:[ \t]*(.*)/dgm;

/**
 * What a test's comments expect: the kernel's `Result: Sometimes DATARACE`, and ours, which name
 * a command and may name models, as in `Result: verify sc=correct pso=violated`.
 */
export function resultComments({ file, text }: NamedText): Outcome[] {
  if (!text.includes('Result:')) return [];
  const source = new Source(file, text);
  return [...source.text.matchAll(COMMENT)].flatMap((match) => {
    const words = match[1]
      .replace(/\*[)/].*/, '')
      .replace(/ ?= ?/g, '=')
      .split(/[\s,]+/)
      .filter(Boolean);
    const refuse = (word: string, what: string, known: readonly string[]): never => {
      const hint = didYouMean(word, known) || `; there are ${known.join(', ')}`;
      const offset = match.indices![1][0] + Math.max(0, match[1].lastIndexOf(word));
      throw errorAt(source, offset, 'invalid', `'${word}' is no ${what}${hint}`);
    };
    if (isProse(words)) return [];
    const [command = '', ...claims] = words;
    const verdicts = VERDICTS.get(command);
    if (verdicts === undefined) {
      return kernelComment(words) ?? refuse(command, 'result or command', FIRST_WORDS);
    }
    return (claims.length > 0 ? claims : ['']).map((claim): Outcome => {
      const [, subject, verdict] = /^(?:(.*)=)?(.*)$/.exec(claim)!;
      if (!verdicts.includes(verdict)) refuse(verdict, `verdict of ${command}`, verdicts);
      return { command, subject, verdict: verdict === 'forbidden' ? 'never' : verdict, facts: new Map() };
    });
  });
}

/** A sentence that begins with `Result:` expects nothing. A near miss of an expectation is a slip, and no sentence. */
function isProse(words: readonly string[]): boolean {
  const [first = '', ...rest] = words;
  const verdicts = VERDICTS.get(first);
  if (verdicts) {
    const isClaim = (word: string): boolean => didYouMean(word.replace(/.*=/, ''), verdicts) !== '';
    return rest.length > 1 && !isClaim(rest[0]) && !rest.every((word) => word.includes('='));
  }
  // As in "never seen on hardware". The kernel's own verdicts are capitalised.
  if (kernelComment(words)) return /^(?!flag$)[a-z]+$/.test(first) && /^[a-z]/.test(rest[0] ?? '');
  const known = [...VERDICTS.values()].flat();
  const isTerse = rest.every((word) => word.includes('=') || word === 'DATARACE' || known.includes(word));
  return !isTerse || didYouMean(first, FIRST_WORDS) === '';
}

function kernelComment([first = '', ...rest]: readonly string[]): Outcome | undefined {
  const word = first.toLowerCase().replace(/[.;:]$/, '');
  if (word === 'flag' && rest.length > 0) {
    return { command: 'check', verdict: 'maybe', facts: new Map([[`flag ${rest[0]}`, 'yes']]) };
  }
  const racy = word === 'datarace' || rest.includes('DATARACE');
  const facts = new Map([['data race', racy ? 'yes' : 'no']]);
  if (word === 'datarace') return { command: 'check', verdict: 'maybe', facts };
  if (!VERDICTS.get('check')!.includes(word)) return undefined;
  return { command: 'check', verdict: word === 'forbidden' ? 'never' : word, facts };
}
