import type { ComparedResult } from '../analysis/check/compare.js';
import { conditionOf, hasCondition, paintRuling, rulingOf } from './check-report.js';
import { csvRow } from './csv-report.js';
import type { Presentation } from './presentation.js';
import { printableData, printableName } from './printable.js';
import type { Entry, Report, ReportContext } from './report.js';
import type { TestResult } from './result-record.js';
import { stateLines } from './state-lines.js';
import { PLAIN, type Style } from './style.js';
import { escapeMarkdown, markdownTable, textTable } from './table.js';
import { describeUnmet } from './text-report.js';
import { counted } from './words.js';

export interface Refusal extends TestResult {
  readonly model: string;
  readonly verdict: 'refused';
  readonly reason: string;
}

/** One cell of the table. */
export type Cell = ComparedResult | Refusal;

const isAnswer = (cell: Cell): cell is ComparedResult => !('reason' in cell);

function wordFor(cell: Cell): string {
  if (!isAnswer(cell)) return 'refused';
  if (cell.undefinedBy.length > 0) return 'undefined';
  return hasCondition(cell) || cell.holds === null ? rulingOf(cell) : counted(cell.states.length, 'state');
}

/** What the table has no room for. */
function remarksOn(cells: readonly Cell[]): string[] {
  const models = new Map<string, string[]>();
  for (const cell of cells) {
    const remarks = isAnswer(cell)
      ? [
          ...cell.incomplete,
          ...cell.notes,
          ...cell.flags.map((flag) => `flag ${flag}`),
          ...cell.undefinedBy.map((why) => `undefined by ${why}`),
        ]
      : [cell.reason];
    for (const remark of remarks) models.set(remark, [...(models.get(remark) ?? []), cell.model]);
  }
  return [...models].map(([remark, names]) => `${cells[0].test} under ${names.join(', ')}: ${remark}`);
}

/** The models of one test, grouped by the states that they add to SC's. */
function additions(cells: readonly Cell[], style: Style): { heading: string; states: string }[] {
  const groups = new Map<string, ComparedResult[]>();
  for (const result of cells.filter(isAnswer)) {
    if (result.added === null || result.model === 'sc') continue;
    const key = JSON.stringify([result.added, result.incomplete.length > 0]);
    groups.set(key, [...(groups.get(key) ?? []), result]);
  }
  return [...groups.values()].map((results) => {
    const [{ states, matching, incomplete }] = results;
    const added = results[0].added!;
    const marked = new Set(hasCondition(results[0]) ? matching.map((i) => JSON.stringify(states[i])) : []);
    const verb = results.length === 1 ? 'adds' : 'add';
    const amount = added.length > 0 ? counted(added.length, 'final state') : 'no final state';
    const extent = incomplete.length > 0 ? ', as far as the search went' : '';
    return {
      heading: `${results.map(({ model }) => model).join(', ')} ${verb} ${amount} to SC's${extent}${added.length > 0 ? ':' : '.'}`,
      states: stateLines(added, (i) => marked.has(JSON.stringify(added[i])), style),
    };
  });
}

export const COMPARE_PRESENTATION: Presentation<Cell> = {
  verdict: (cell) => (isAnswer(cell) ? cell.observation : cell.verdict),
  status: (cell) => (isAnswer(cell) && cell.observation === 'unknown' ? 'unknown' : 'ok'),
  text: (cells, style) =>
    [
      ...cells.map((cell) => `${cell.test} under ${cell.model}: ${wordFor(cell)}\n`),
      ...additions(cells, style).map(({ heading, states }) => `${heading}\n${states}`),
      ...remarksOn(cells).map((remark) => `${remark}\n`),
    ].join(''),
};

interface Row {
  readonly file: string;
  readonly test: string;
  /** By model. A test with no results has one word for every column. */
  readonly words: ReadonlyMap<string, string> | string;
}

interface Table {
  readonly models: readonly string[];
  readonly rows: readonly Row[];
  readonly remarks: readonly string[];
  readonly unmet: readonly Entry[];
  /** The cells of the test, if there is only one. */
  readonly only: readonly Cell[];
}

/** The columns are known only when every test has run, so the table is written at the end. */
function tableReport({ tests, quiet }: ReportContext, write: (table: Table) => string): Report {
  const models = new Set<string>();
  const table = { rows: [] as Row[], remarks: [] as string[], unmet: [] as Entry[], only: [] as Cell[] };
  return {
    add(entries) {
      if (quiet && entries.every(({ status }) => status === 'ok')) return '';
      const cells = entries.flatMap(({ record }) => (record.error ? [] : [record as unknown as Cell]));
      for (const { model } of cells) models.add(printableName(model));
      const words = new Map(cells.map((cell) => [printableName(cell.model), wordFor(cell)]));
      const [{ record, verdict }] = entries;
      const file = printableName(record.file);
      table.rows.push({
        file,
        test: printableName(record.test ?? file),
        words: cells.length > 0 ? words : verdict,
      });
      table.remarks.push(...remarksOn(cells).map(printableName));
      table.unmet.push(...entries.filter(({ unmet }) => unmet?.length));
      if (tests === 1) table.only = printableData(cells);
      return '';
    },
    end: () => (models.size === 0 ? '' : write({ ...table, models: [...models] })),
  };
}

const wordsOf = ({ words }: Row, models: readonly string[], absent: string): string[] =>
  models.map((model) => (typeof words === 'string' ? words : (words.get(model) ?? absent)));

/** Tests that share a name go by their files. */
function grid({ models, rows }: Table, style: Style): string[][] {
  const uses = new Map<string, number>();
  for (const { test } of rows) uses.set(test, (uses.get(test) ?? 0) + 1);
  return [
    ['Test', ...models].map(style.bold),
    ...rows.map((row) => [
      uses.get(row.test) === 1 ? row.test : row.file,
      ...wordsOf(row, models, '-').map((word) => paintRuling(word, style)),
    ]),
  ];
}

function conditionLine(cells: readonly Cell[]): string[] {
  const result = cells.find(isAnswer);
  return result && hasCondition(result) ? [`${conditionOf(result)}; * marks a state that matches.`] : [];
}

const paragraphs = (texts: readonly string[]): string => texts.filter(Boolean).join('\n');

export const compareText = (context: ReportContext): Report =>
  tableReport(context, (table) => {
    const { style } = context;
    const added = additions(table.only, style).map(({ heading, states }) => `${heading}\n${states}`);
    return paragraphs([
      textTable(grid(table, style)),
      [...conditionLine(table.only).map((line) => `${line}\n`), ...added].join(''),
      table.remarks.map((remark) => `${remark}\n`).join(''),
      table.unmet.map((entry) => describeUnmet(entry, style)).join(''),
    ]);
  });

export const compareMarkdown = (context: ReportContext): Report =>
  tableReport(context, (table) =>
    paragraphs([
      markdownTable(grid(table, PLAIN)),
      ...conditionLine(table.only).map((line) => `${escapeMarkdown(line)}\n`),
      // The lines of states are indented, and so stand as code.
      ...additions(table.only, PLAIN).flatMap(({ heading, states }) => [
        `${escapeMarkdown(heading)}\n`,
        states.replace(/^ {2}/gm, '    '),
      ]),
      table.remarks.map((remark) => `- ${escapeMarkdown(remark)}\n`).join(''),
    ]),
  );

export const compareCsv = (context: ReportContext): Report =>
  tableReport(context, ({ models, rows }) =>
    [['file', 'test', ...models], ...rows.map((row) => [row.file, row.test, ...wordsOf(row, models, '')])]
      .map(csvRow)
      .join(''),
  );
