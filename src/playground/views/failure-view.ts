import { printable } from '../../report/printable.js';
import type { Failure } from '../../report/result-record.js';
import { button, element } from '../dom.js';
import { OWN_MODEL, PROGRAM_FILE } from '../workspace.js';
import { capitalized, forThePage } from './wording.js';

const EDITORS = new Map([
  [PROGRAM_FILE, 'the program'],
  [OWN_MODEL, 'your model'],
]);

/** Asks, with an `InputLocation` as its `detail`, for the cursor to go there. */
export const GO_TO_FAULT = 'go-to-fault';

export function failureView({ kind, message, location }: Failure): HTMLElement {
  const text = printable(kind === 'crash' ? `the checker failed: ${message}` : forThePage(message));
  const box = element('div', { class: 'failure' }, element('p', {}, capitalized(text)));
  if (!location) return box;
  const { file, line, column } = location;
  const place = `Line ${line}, column ${column} of ${EDITORS.get(file) ?? file}`;
  const go = (): boolean => dispatchEvent(new CustomEvent(GO_TO_FAULT, { detail: location }));
  box.append(EDITORS.has(file) ? button({ class: 'link' }, go, place) : element('p', {}, place));
  return box;
}
