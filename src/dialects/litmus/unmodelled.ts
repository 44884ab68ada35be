import { errorAt } from '../../source/input-error.js';
import type { Source } from '../../source/source.js';

const FEATURES: readonly (readonly [RegExp, string])[] = [
  [
    /\b(?:PTE|TTD|PA)\s*\(|\b(?:pteval|parel1)_t\b|\(\s*(?:oa|valid|af|db|dbm|el0|attrs)\s*:/,
    'virtual memory is',
  ],
  [/\b[Ff]ault\s*\(/, 'faults and exceptions are'],
  [/\b(?:tag|TAG)\s*\(|:(?:green|red)\b/, 'memory tags are'],
  [/\bpac(?:[di][ab])?\s*\(/, 'pointer authentication is'],
  [/\binstr:|=\s*(?:NOP|nop)\b/, 'self-modifying code is'],
  [/\bSS(?:Cap)?\s*\(|\bssval_t\b/, 'guarded control stacks are'],
  [/int128/, '128-bit values are'],
  [/\b(?:float|double|_Float16)\s+[\w*]|`/, 'floating-point and vector values are'],
];

/** Refuses, by name, what herd7 allows in a state or a condition and Fencepost does not model. */
export function refuseUnmodelled(source: Source, start: number, text: string): void {
  for (const [pattern, feature] of FEATURES) {
    const at = text.search(pattern);
    if (at >= 0) throw errorAt(source, start + at, 'unsupported', `${feature} not modelled`);
  }
}

/** Runs `read`. Where it fails on a text that uses an unmodelled feature, that is the cause to give. */
export function orUnmodelled<T>(source: Source, start: number, text: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    refuseUnmodelled(source, start, text);
    throw error;
  }
}

/** herd7 also writes the label `P0:L` as `label:"P0:L"`. Each character keeps its place. */
export function unquoteLabels(text: string): string {
  return text.includes('"') ? text.replace(/\blabel:"([^"]*)"/g, '       $1 ') : text;
}
