import type { Source } from '../../source/source.js';
import type { Edit } from './site.js';

const CONTEXT = 2;

const sorted = (edits: readonly Edit[]): Edit[] =>
  [...new Set(edits)].sort((a, b) => a.start - b.start || a.end - b.end || (a.order ?? 0) - (b.order ?? 0));

/** The text from `start` to `end`, with edits that lie within that and do not overlap. */
export function applyEdits(text: string, edits: readonly Edit[], start = 0, end = text.length): string {
  let result = '';
  for (const edit of sorted(edits)) {
    result += text.slice(start, edit.start) + edit.text;
    start = edit.end;
  }
  return result + text.slice(start, end);
}

/** `added` stands in place of the lines from `first` up to `last`, counted from 0. */
interface Change {
  readonly first: number;
  readonly last: number;
  readonly added: readonly string[];
}

/** The edits as a unified diff. They say which lines change, so nothing has to be compared. */
export function unifiedDiff(source: Source, edits: readonly Edit[]): string {
  const lines = source.text.replace(/\n$/, '').split('\n');
  const hunks: Change[][] = [];
  for (const change of changesOf(source, lines, edits)) {
    const hunk = hunks.at(-1);
    const before = hunk?.at(-1);
    if (hunk && before?.last === change.first) {
      hunk[hunk.length - 1] = {
        first: before.first,
        last: change.last,
        added: [...before.added, ...change.added],
      };
    } else if (hunk && change.first - hunk.at(-1)!.last <= 2 * CONTEXT) hunk.push(change);
    else hunks.push([change]);
  }
  let growth = 0;
  const body = hunks.flatMap((hunk) => {
    const start = Math.max(0, hunk[0].first - CONTEXT);
    const end = Math.min(lines.length, hunk.at(-1)!.last + CONTEXT);
    const marked = (mark: string, from: number, to: number): string[] =>
      lines
        .slice(from, to)
        .flatMap((line, i) => [mark + line, ...(from + i === lines.length - 1 ? ending : [])]);
    const ending = source.text.endsWith('\n') ? [] : ['\\ No newline at end of file'];
    const rows = hunk.flatMap(({ first, last, added }, i) => [
      ...marked(' ', hunk[i - 1]?.last ?? start, first),
      ...marked('-', first, last),
      ...added.map((line) => `+${line}`),
      ...(last === lines.length && last > first ? ending : []),
    ]);
    const more = hunk.reduce((sum, { first, last, added }) => sum + added.length - (last - first), 0);
    const heading = `@@ -${start + 1},${end - start} +${start + 1 + growth},${end - start + more} @@`;
    growth += more;
    return [heading, ...rows, ...marked(' ', hunk.at(-1)!.last, end)];
  });
  return body.length === 0 ? '' : [`--- ${source.file}`, `+++ ${source.file}`, ...body, ''].join('\n');
}

function changesOf(source: Source, lines: readonly string[], edits: readonly Edit[]): Change[] {
  const lineOf = (offset: number): number => source.position(offset).line - 1;
  const groups: Edit[][] = [];
  for (const edit of sorted(edits)) {
    const group = groups.at(-1);
    if (group && lineOf(group.at(-1)!.end) >= lineOf(edit.start)) group.push(edit);
    else groups.push([edit]);
  }
  return groups.map((group) => {
    const [{ start }, { end }] = [group[0], group.at(-1)!];
    const lineStart = (offset: number): number => offset - source.position(offset).column + 1;
    let [first, last] = [lineOf(start), lineOf(end) + 1];
    const added = applyEdits(
      source.text,
      group,
      lineStart(start),
      lineStart(end) + lines[last - 1].length,
    ).split('\n');
    for (; first < last && added[0] === lines[first]; first++) added.shift();
    for (; first < last && added.at(-1) === lines[last - 1]; last--) added.pop();
    return { first, last, added };
  });
}
