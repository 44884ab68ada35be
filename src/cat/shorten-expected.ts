const OPERAND_STARTS = ['"begin"', '"{"', '"["', '"("', '"_"', '"0"', 'a tag', 'a name'];

/** Ohm lists every token that could come next. This names the construct that they start or end. */
export function shortenExpected(expected: string): string {
  const options = expected.split(/,? or |, /).map((option) => option.trim());
  const has = (option: string): boolean => options.includes(option);
  if (has('"procedure"')) return has('"end"') ? `a statement or 'end'` : 'a statement';
  const quoted = (text: string): string => text.replaceAll('"', "'");
  if (!has('"begin"')) return quoted(expected);
  if (!has('an operator')) return 'an expression';
  const closers = options.filter((option) => option !== '","' && !OPERAND_STARTS.includes(option));
  return quoted(`${closers.slice(0, -1).join(', ')} or ${closers.at(-1)}`);
}
