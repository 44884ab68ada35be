import type { Presentation } from '../report/presentation.js';
import { detailOf, remarkOn, type Entry } from '../report/report.js';
import { FORMAT_VERSION, isBadInput, type Failure, type ResultRecord } from '../report/result-record.js';
import { isFinishedPart } from './search-parts.js';

export function entryOf(record: ResultRecord, presentation: Presentation<never>, seconds = 0): Entry {
  const { error } = record;
  if (error && isBadInput(error)) return { record, verdict: 'error', status: 'badInput', seconds };
  if (error) return { record, verdict: 'unknown', status: 'unknown', seconds };
  const result = record as never;
  const status = presentation.status(result);
  if (status === 'unknown' && isFinishedPart(record))
    return { record, verdict: 'partial', status: 'ok', seconds };
  return { record, verdict: presentation.verdict(result), status, seconds };
}

/** Whether a stored result can be shown. One that was edited or damaged may lack what its command prints. */
export function isSound(record: ResultRecord, presentation: Presentation<never>): boolean {
  try {
    const entry = entryOf(record, presentation);
    detailOf(entry, presentation);
    remarkOn(entry);
    return typeof entry.verdict === 'string';
  } catch {
    return false;
  }
}

/** A search that was stopped says `unknown`, in the field where its command's answer would stand. */
export function failureRecord(
  command: string,
  file: string,
  subject: string | undefined,
  error: Failure,
): ResultRecord {
  const field = ['check', 'compare'].includes(command) ? 'observation' : 'verdict';
  return {
    version: FORMAT_VERSION,
    command,
    file,
    [command === 'tm' ? 'system' : 'model']: subject,
    ...(!isBadInput(error) && { [field]: 'unknown' }),
    error,
  };
}
