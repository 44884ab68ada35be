import { FORMAT_VERSION, type ResultRecord } from '../report/result-record.js';
import { InputError } from '../source/input-error.js';
import type { Line } from './read-lines.js';

export function errorInLine(file: string, { number, text }: Line, message: string): InputError {
  return new InputError('invalid', message, {
    file,
    line: number,
    column: 1,
    sourceLine: text.slice(0, 200),
  });
}

/** One line of a result file. A blank line gives nothing, and so does a last line that a kill has torn. */
export function parseRecord(file: string, line: Line): ResultRecord | undefined {
  if (line.text.trim() === '') return undefined;
  let record: Partial<ResultRecord> | null = null;
  try {
    record = JSON.parse(line.text) as Partial<ResultRecord> | null;
  } catch {
    // A first line must show that the file is ours, since --resume cuts a torn one off.
    const start = '{"version":';
    const isOurs = line.number > 1 || start.startsWith(line.text.slice(0, start.length));
    if (line.unended && isOurs) return undefined;
  }
  if (
    typeof record?.version !== 'number' ||
    typeof record.command !== 'string' ||
    typeof record.file !== 'string'
  ) {
    throw errorInLine(file, line, "this is not a line of Fencepost's JSON results");
  }
  if (record.version > FORMAT_VERSION) {
    throw errorInLine(
      file,
      line,
      `these results have version ${record.version}, which needs a newer Fencepost`,
    );
  }
  if (!hasSoundFields(record as ResultRecord)) throw damagedLine(file, line);
  return record as ResultRecord;
}

export const damagedLine = (file: string, line: Line): InputError =>
  errorInLine(file, line, 'a field of this result is missing or has the wrong type');

const isText = (value: unknown): boolean => typeof value === 'string';
const isCount = (value: unknown, least = 1): boolean => Number.isSafeInteger(value) && Number(value) >= least;

/** The fields that every command's lines share. */
function hasSoundFields(record: ResultRecord & { unmet?: unknown }): boolean {
  const {
    test = '',
    model = '',
    system = '',
    fingerprint = '',
    lines = 1,
    unmet = [],
    error,
    shard,
    part,
  } = record;
  if (![test, model, system, fingerprint].every(isText) || !isCount(lines)) return false;
  if (!Array.isArray(unmet) || !unmet.every(isText)) return false;
  if (error !== undefined && ![error?.kind, error?.message].every(isText)) return false;
  if (part !== undefined && !(isCount(part?.index) && isCount(part.count, part.index) && isText(part.search)))
    return false;
  if (shard === undefined) return true;
  const { index, count, total, position, results = 1 } = { ...shard };
  return [index, count, total, results].every((n) => isCount(n)) && isCount(position, 0) && index <= count;
}

/** The command's own result, without what the run added to its line. */
export function resultIn(record: ResultRecord): object {
  const added = ['version', 'fingerprint', 'lines', 'shard', 'unmet'];
  return Object.fromEntries(Object.entries(record).filter(([field]) => !added.includes(field)));
}
