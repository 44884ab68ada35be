import type { Remarks } from '../analysis/explain/remarks.js';
import type { Style } from './style.js';

/** Warnings that qualify a verdict. */
export function remarkLines({ flags, undefinedBy }: Remarks, opening: string, style: Style): string[] {
  return [
    ...undefinedBy.map((name) => `${style.yellow(`${opening}:`)} it fails '${name}'.`),
    ...flags.map((flag) => `${style.yellow('Flag:')} ${flag}`),
  ];
}
