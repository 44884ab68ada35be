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

/** Plain data in which every text is printable. Only what must change is copied, since tables can be huge. */
export function printableData<T>(data: T): T {
  if (typeof data === 'string') return printable(data) as T;
  if (typeof data !== 'object' || data === null || isPrintable(data, new Set())) return data;
  if (Array.isArray(data)) return data.map(printableData) as T;
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [
      printableName(key),
      key === 'file' && typeof value === 'string' ? printableName(value) : printableData(value),
    ]),
  ) as T;
}

/** `keys` holds those that have been found printable. */
function isPrintable(data: unknown, keys: Set<string>): boolean {
  if (typeof data === 'string') return printable(data) === data;
  if (typeof data !== 'object' || data === null) return true;
  if (Array.isArray(data)) return data.every((item) => isPrintable(item, keys));
  for (const key in data) {
    const value = (data as Record<string, unknown>)[key];
    if (!keys.has(key) && printableName(key) !== key) return false;
    keys.add(key);
    if (
      key === 'file' && typeof value === 'string' ? printableName(value) !== value : !isPrintable(value, keys)
    )
      return false;
  }
  return true;
}
