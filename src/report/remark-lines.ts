import type { Remarks } from '../analysis/explain/remarks.js';
import type { Style } from './style.js';

/** Warnings that qualify a verdict. A stored result may have no `notes`. */
export function remarkLines(
  { flags, undefinedBy, notes = [] }: Remarks & { readonly notes?: readonly string[] },
  opening: string,
  style: Style,
): string[] {
  return [
    ...undefinedBy.map((name) => `${style.yellow(`${opening}:`)} it fails '${name}'.`),
    ...flags.map((flag) => `${style.yellow('Flag:')} ${flag}`),
    ...notes.map((note) => `${style.yellow('Note:')} ${note}`),
  ];
}
