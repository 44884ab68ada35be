// The modules that are made at build time, shared by the bundler and the test runner.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { grammar } from 'ohm-js';

const root = fileURLToPath(new URL('.', import.meta.url));

/** A grammar becomes its recipe, so that no run pays for compiling it. */
export function grammarModule(path) {
  const recipe = JSON.parse(grammar(readFileSync(path, 'utf8')).toRecipe());
  delete recipe[1].source;
  const text = JSON.stringify(recipe, (key, value) => (key === 'sourceInterval' ? undefined : value));
  return `export default ${JSON.stringify(text)};`;
}

/** The text of each file under a folder, by its path there. */
export function filesUnder(folder, extension) {
  const paths = readdirSync(join(root, folder), { recursive: true }).filter((p) => p.endsWith(extension));
  return paths.sort().map((path) => ({
    path: path.replaceAll('\\', '/'),
    text: readFileSync(join(root, folder, path), 'utf8'),
  }));
}

export const dataModule = (data) => `export default ${JSON.stringify(data)};`;

export const virtualModules = {
  'virtual:models': () => dataModule(filesUnder('models', '.cat')),
  'virtual:litmus': () => dataModule(filesUnder('litmus', '.litmus')),
};
