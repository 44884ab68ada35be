import { extname } from 'node:path';
import { jsonReport } from '../report/json-report.js';
import type { Format } from '../report/report.js';
import { textReport } from '../report/text-report.js';

export type Formats = Readonly<Record<string, Format>>;

/** The formats that every command on tests has. */
export const FORMATS: Formats = {
  text: textReport,
  json: jsonReport,
  csv: async (context) => (await import('../report/csv-report.js')).csvReport(context),
  junit: async (context) => (await import('../report/junit-report.js')).junitReport(context),
  html: async (context) => (await import('../report/html-report.js')).htmlReport(context),
};

const BY_EXTENSION = new Map([
  ['.txt', 'text'],
  ['.csv', 'csv'],
  ['.xml', 'junit'],
  ['.html', 'html'],
  ['.htm', 'html'],
  ['.log', 'herd'],
  ['.md', 'markdown'],
]);

/** The format that an output file's name asks for. */
export function formatOfFile(path: string, formats: Formats): string {
  const named = BY_EXTENSION.get(extname(path).toLowerCase());
  if (named === undefined) return 'json';
  return named in formats ? named : 'text';
}
