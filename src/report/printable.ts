/* eslint-disable no-control-regex -- control characters are the subject here */

/** Control characters but tab and line feed, the marks that reverse text, and what XML cannot hold. */
const UNPRINTABLE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffe\uffff]/g;

const escape = (character: string): string => {
  const code = character.charCodeAt(0);
  return code < 256 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u${code.toString(16)}`;
};

/** Users' text, with whatever a terminal would act on spelt out. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, escape);

/** The same for a name, which must also stay on its line. */
export const printableName = (text: string): string => printable(text).replace(/[\t\n]/g, escape);

/** A copy of plain data in which every text is printable. */
export function printableData<T>(data: T): T {
  if (typeof data === 'string') return printable(data) as T;
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return data.map(printableData) as T;
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [
      printableName(key),
      key === 'file' && typeof value === 'string' ? printableName(value) : printableData(value),
    ]),
  ) as T;
}
