// An ESLint rule that refuses circles of imports. Unlike the usual plugins it counts imports of types
// and `import()` too, since a reader must follow those as well. With the option `types: false`, it passes
// over `import type`.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** The project's own files that a text imports, each with the offset of its name. */
function importsIn(file, text, types) {
  const blanked = (found) => ' '.repeat(found.length);
  return ts
    .preProcessFile(types ? text : text.replace(/^import type [^;]*;/gm, blanked))
    .importedFiles.filter(({ fileName }) => /^\..*\.js$/.test(fileName))
    .map(({ fileName, pos }) => ({ path: resolve(dirname(file), fileName.replace(/js$/, 'ts')), pos }))
    .filter(({ path }) => existsSync(path));
}

const importsOnDisk = new Map();

function importsOf(file, types) {
  const key = `${types} ${file}`;
  if (!importsOnDisk.has(key)) importsOnDisk.set(key, importsIn(file, readFileSync(file, 'utf8'), types));
  return importsOnDisk.get(key);
}

/** A shortest chain of imports from one file to another, if there is any. */
function chainOfImports(from, to, types) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    for (const { path } of importsOf(file, types)) if (!chains.has(path)) chains.set(path, [...chain, path]);
  }
  return undefined;
}

export const noImportCircle = {
  meta: {
    type: 'problem',
    schema: [{ type: 'object', properties: { types: { type: 'boolean' } } }],
    messages: { circle: 'These files import in a circle: {{files}}.' },
  },
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      const { types = true } = context.options[0] ?? {};
      for (const { path, pos } of importsIn(filename, sourceCode.text, types)) {
        const chain = chainOfImports(path, filename, types);
        if (chain === undefined) continue;
        const files = [filename, ...chain].map((file) => relative(dirname(filename), file)).join(' > ');
        context.report({ loc: sourceCode.getLocFromIndex(pos), messageId: 'circle', data: { files } });
      }
    },
  }),
};
