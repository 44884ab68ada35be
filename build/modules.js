// The modules that are made at build time, shared by the bundler and the test runner.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { grammar } from 'ohm-js';

const root = fileURLToPath(new URL('..', import.meta.url));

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

/** The shipped models with their syntax trees, so that no run pays for parsing them. */
async function parsedModels() {
  const grammars = (bundler) =>
    bundler.onLoad({ filter: /\.ohm$/ }, ({ path }) => ({ contents: grammarModule(path) }));
  const contents = "export * from './cat/parse-cat.js'; export * from './source/source.js';";
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: join(root, 'src') },
    bundle: true,
    format: 'cjs',
    write: false,
    plugins: [{ name: 'grammars', setup: grammars }],
  });
  const parser = {};
  new Function('module', outputFiles[0].text)(parser);
  const { parseCat, Source } = parser.exports;
  return filesUnder('models', '.cat').map((file) => {
    try {
      return { ...file, syntax: JSON.stringify(parseCat(new Source(file.path, file.text))) };
    } catch (error) {
      throw new Error(`models/${file.path}:${error.location?.line}: ${error.message}`);
    }
  });
}

export const dataModule = (data) => `export default ${JSON.stringify(data)};`;

export const virtualModules = {
  // Inside a function, a model stays out of the code cache of a run that does not use it.
  'virtual:models': async () => {
    const entry = ({ path, ...file }) => `[${JSON.stringify(path)}, () => (${JSON.stringify(file)})]`;
    return `export default new Map([${(await parsedModels()).map(entry)}]);`;
  },
  'virtual:litmus': () => dataModule(filesUnder('litmus', '.litmus')),
};

/** The same modules, as a plugin for esbuild. */
export const generatedModules = {
  name: 'generated-modules',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ohm$/ }, ({ path }) => ({ contents: grammarModule(path) }));
    bundler.onResolve({ filter: /^virtual:/ }, ({ path }) => ({ path, namespace: 'virtual' }));
    bundler.onLoad({ filter: /^/, namespace: 'virtual' }, async ({ path }) => ({
      contents: await virtualModules[path](),
    }));
  },
};
