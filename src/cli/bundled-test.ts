import { existsSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { errorStyle, printError } from './terminal.js';

/** `__dirname` is the bundle's folder. */
export const bundledFolder = (): string => join(__dirname, '..', '..', 'litmus');

/**
 * The test or folder of the package's litmus/ that a name stands for, such as `litmus/x86/SB.litmus`,
 * `x86/SB` or `SB`. A file name alone never does: that is a file of the user's which is missing.
 * Nor does `SB` beside the user's own `SB.litmus`.
 */
export function bundledTest(name: string): string | undefined {
  const root = bundledFolder();
  const prefixed = /^litmus([\\/]|$)/.test(name);
  if (!existsSync(root) || name.includes('..') || (!prefixed && name.endsWith('.litmus'))) return undefined;
  if (existsSync(`${name}.litmus`)) return undefined;
  const inner = prefixed ? name.slice('litmus/'.length) : name;
  const folders = readdirSync(root).sort((a, b) => Number(b === 'shapes') - Number(a === 'shapes'));
  const paths = [
    ...(prefixed ? [inner] : []),
    `${inner}.litmus`,
    ...(/^programs[\\/]./.test(inner) ? [inner] : []),
    ...folders.map((folder) => join(folder, `${inner}.litmus`)),
  ];
  const found = paths.map((path) => join(root, path)).find((path) => existsSync(path));
  if (found === undefined) return undefined;
  printError(errorStyle().dim(`Using the bundled litmus/${relative(root, found).replaceAll('\\', '/')}\n`));
  const near = relative('', found);
  return near.startsWith('..') ? found : near;
}
