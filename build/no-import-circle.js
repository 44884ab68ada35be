// An ESLint rule that refuses circles of imports. Unlike the usual plugins it counts imports of types
// and `import()` too, since a reader must follow those as well.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** The project's own files that a text imports, each with the offset of its name. */
function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => /^\..*\.js$/.test(fileName))
    .map(({ fileName, pos }) => ({ path: resolve(dirname(file), fileName.replace(/js$/, 'ts')), pos }))
    .filter(({ path }) => existsSync(path));
}

const importsOnDisk = new Map();

function importsOf(file) {
  if (!importsOnDisk.has(file)) importsOnDisk.set(file, importsIn(file, readFileSync(file, 'utf8')));
  return importsOnDisk.get(file);
}

/** A shortest chain of imports from one file to another, if there is any. */
function chainOfImports(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    for (const { path } of importsOf(file)) if (!chains.has(path)) chains.set(path, [...chain, path]);
  }
  return undefined;
}

export const noImportCircle = {
  meta: { type: 'problem', schema: [], messages: { circle: 'These files import in a circle: {{files}}.' } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      for (const { path, pos } of importsIn(filename, sourceCode.text)) {
        const chain = chainOfImports(path, filename);
        if (chain === undefined) continue;
        const files = [filename, ...chain].map((file) => relative(dirname(filename), file)).join(' > ');
        context.report({ loc: sourceCode.getLocFromIndex(pos), messageId: 'circle', data: { files } });
      }
    },
  }),
};
