import { readFileSync } from 'node:fs';
import { loadModel } from '../../src/index.js';
import { explainPresentation } from '../../src/report/explain-report.js';
import { PLAIN } from '../../src/report/style.js';

export const library = (path) =>
  readFileSync(new URL(`../../litmus/${path}.litmus`, import.meta.url), 'utf8');
export const shape = (name) => library(`shapes/${name}`);
export const textOf = (result) => explainPresentation.text([result], PLAIN);
export const leaves = (steps) =>
  steps.flatMap(({ relation, paths }) => (paths.length > 0 ? leaves(paths.flat()) : relation));
export const user = (text) => loadModel(`"user"\n${text}`, { file: 'user.cat' });
