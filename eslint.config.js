import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCircle } from './build/no-import-circle.js';

// The folders of src/ that each folder may import. Only cli and suite may use Node's APIs.
const FRONT = ['source', 'syntax', 'program'];
const CORE = [...FRONT, 'dialects', 'mapping', 'cat', 'models', 'engine', 'states'];
const LIBRARY = [...CORE, 'analysis', 'tm', 'report'];
const MAY_IMPORT = {
  source: [],
  syntax: ['source'],
  program: ['source'],
  dialects: FRONT,
  mapping: ['source', 'program', 'dialects'],
  cat: FRONT,
  models: [...FRONT, 'cat', 'dialects'],
  engine: ['source', 'program', 'cat', 'models'],
  states: ['source', 'program'],
  analysis: CORE,
  tm: [...FRONT, 'dialects', 'states'],
  report: ['source', 'program', 'dialects', 'analysis', 'tm'],
  playground: LIBRARY,
  suite: LIBRARY,
  cli: [...LIBRARY, 'suite'],
};

const layers = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const banned = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !allowed.includes(other));
  const onNode = folder === 'cli' || folder === 'suite';
  const patterns = [
    { regex: `^(\\.\\./)+(${banned.join('|')})/`, message: 'Imports follow docs/architecture.md.' },
    ...(onNode ? [] : [{ regex: '^node:', message: 'This code also runs in a browser.' }]),
  ];
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': onNode ? 'off' : ['error', 'process', 'Buffer'],
    },
  };
});

export default typescript.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  { files: ['**/*.{js,cjs}'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['bin/*.js'], languageOptions: { sourceType: 'commonjs' } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layers,
  {
    files: ['src/**/*.ts'],
    plugins: { fencepost: { rules: { 'no-import-circle': noImportCircle } } },
    rules: { 'fencepost/no-import-circle': 'error' },
  },
  // Events, locations, values and threads point at each other, so their types may name each other.
  { files: ['src/engine/**/*.ts'], rules: { 'fencepost/no-import-circle': ['error', { types: false }] } },
  // A lowering is as recursive as its grammar.
  {
    files: ['src/dialects/portable/*.ts', 'src/dialects/c/{expression-lowering,update}.ts'],
    rules: { 'fencepost/no-import-circle': 'off' },
  },
);
