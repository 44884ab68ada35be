import type { Fence, FencesResult, SpareFence } from '../analysis/fences/fences-result.js';
import { architectureNamed } from '../dialects/registry.js';
import type { Presentation } from './presentation.js';
import { remarkLines } from './remark-lines.js';
import type { Style } from './style.js';
import { counted } from './words.js';

const STATUS = { correct: 'ok', repaired: 'ok', impossible: 'failed', unknown: 'unknown' } as const;

const CHEAPEST = 'The cheapest repair:';
const UNPROVED = 'Nothing wrong was found after these changes, but they were not shown to be enough:';

export const fencesPresentation: Presentation<FencesResult> = {
  verdict: ({ verdict }) => verdict,
  status: ({ verdict }) => STATUS[verdict],
  text: (results, style) => results.map((result) => fencesText(result, style)).join('\n'),
};

function fencesText(result: FencesResult, style: Style): string {
  const { test, model, defaultModel, fences, spare, diff, incomplete } = result;
  const paragraphs = [
    [
      `${style.bold(test)} under ${model}${defaultModel ? ' (the default)' : ''}: ${answer(result, style)}`,
      ...situation(result),
      ...incomplete.map((cause) => `Not searched in full: ${cause}`),
    ],
    fences.length > 0
      ? [result.verdict === 'repaired' ? CHEAPEST : UNPROVED, ...fences.map(describeFence)]
      : [],
    diff
      .split('\n')
      .slice(0, -1)
      .map((line, i) => paintDiff(line, i, style)),
    spare.length > 0 ? ['Stronger than it needs to be:', ...spare.map(describeSpare)] : [],
    remarkLines(result, `Its behaviour is ${fences.length > 0 ? 'still ' : ''}undefined`, style),
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n');
}

function answer({ verdict, fences, dialect }: FencesResult, style: Style): string {
  if (verdict === 'correct') return style.green('no change is needed');
  if (verdict === 'impossible')
    return style.red(`no ${dialect === 'LLVM' ? 'stronger order' : 'fence'} can help`);
  return verdict === 'unknown' ? style.yellow('unknown') : style.green(counted(fences.length, 'change'));
}

function situation({ verdict, problem, scAllows, sc, model, dialect, vacuous }: FencesResult): string[] {
  if (vacuous)
    return ['The test has no condition and no assertion. --sc removes the outcomes that SC lacks.'];
  if (problem === undefined) return [];
  if (scAllows) return [`Sequential consistency itself allows ${problem}.`];
  if (verdict === 'impossible') {
    if (dialect === 'LLVM')
      return [`With every atomic operation seq_cst, ${model} still allows ${problem}, which 'verify' shows.`];
    const menu = architectureNamed(dialect)?.fences;
    if (menu && Object.keys(menu).length === 0) {
      return [
        `${dialect} has no fence instruction. With every acquire and release, ${model} still allows ${problem}.`,
        'An atomic instruction on a spare variable may give the order that is missing.',
      ];
    }
    const hasStatements = ['portable', 'C', 'kernel'].includes(dialect);
    return [
      `With every fence in every place, ${model} still allows ${problem}.`,
      ...(hasStatements ? ['Fences go only between statements, so splitting a statement may help.'] : []),
    ];
  }
  const lack = sc ? `, which SC ${verdict === 'unknown' ? 'was not seen to have' : 'lacks'}` : '';
  return [`As it is, the test can end in ${problem}${lack}.`];
}

const place = ({ thread, line }: Fence | SpareFence): string => `  thread ${thread}, line ${line}: `;

const OPERATIONS = {
  load: 'the load',
  store: 'the store',
  update: 'the read-modify-write',
  failure: 'the compare-and-swap, when it fails,',
  fence: 'the fence',
};

/** A change to a C or C++ program, above its line. */
function inSource(
  { file, line, column, sourceLine = '', operation }: Fence | SpareFence,
  change: string,
): string {
  return `  ${file}:${line}:${column}: ${OPERATIONS[operation!]} ${change}\n      ${sourceLine.trim()}`;
}

function describeFence(fence: Fence): string {
  const { kind, replaces } = fence;
  if (fence.operation) return inSource(fence, `must be ${kind}, not ${replaces}`);
  return place(fence) + (replaces === undefined ? `add ${kind}` : `strengthen ${replaces} to ${kind}`);
}

function describeSpare(fence: SpareFence): string {
  const { kind, weaker } = fence;
  if (fence.operation)
    return inSource(fence, weaker === null ? 'can be dropped' : `can be ${weaker}, not ${kind}`);
  return `${place(fence)}${kind} can be ${weaker === null ? 'dropped' : `weakened to ${weaker}`}`;
}

function paintDiff(line: string, index: number, style: Style): string {
  if (index < 2 || line.startsWith('@')) return style.dim(line);
  return line.startsWith('+') ? style.green(line) : line.startsWith('-') ? style.red(line) : line;
}
