import type { Report } from './report.js';
import type { ResultRecord } from './result-record.js';

/** JSON escapes only the C0 controls, but terminals and line readers also act on these. */
const UNSAFE = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

export function jsonLine(record: ResultRecord | object): string {
  return `${JSON.stringify(record).replace(UNSAFE, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`;
}

export function jsonReport(): Report {
  return {
    add: (entries) =>
      entries.map(({ record, unmet }) => jsonLine(unmet ? { ...record, unmet } : record)).join(''),
  };
}
