/** The columns that a text takes in a terminal: none for colour codes and accents, two for East Asian letters. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  // eslint-disable-next-line no-control-regex -- colour codes start with an escape
  const visible = text.replace(/\x1b\[\d+m|\p{Mn}/gu, '');
  return (
    [...visible].length +
    (visible.match(/[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff01-\uff60]/g)?.length ?? 0)
  );
}

function padded(rows: readonly (readonly string[])[], least: number): string[][] {
  const widths = rows[0].map((_, i) => rows.reduce((most, row) => Math.max(most, widthOf(row[i])), least));
  return rows.map((row) => row.map((cell, i) => cell + ' '.repeat(widths[i] - widthOf(cell))));
}

/** Rows of printable cells, in columns. */
export function textTable(rows: readonly (readonly string[])[]): string {
  return padded(rows, 0)
    .map((row) => `${row.join('  ').trimEnd()}\n`)
    .join('');
}

export const escapeMarkdown = (text: string): string =>
  text
    .replace(/[\\`*_[\]|~#$!]/g, '\\$&')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');

/** The first row is the heading. Cells are plain text. */
export function markdownTable(rows: readonly (readonly string[])[]): string {
  const [heading, ...body] = padded(
    rows.map((row) => row.map(escapeMarkdown)),
    3,
  );
  const rule = heading.map((cell) => '-'.repeat(widthOf(cell)));
  return [heading, rule, ...body].map((row) => `| ${row.join(' | ')} |\n`).join('');
}
