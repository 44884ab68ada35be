import type { AccessForms, Architecture, RewrittenForm } from '../../dialects/architecture.js';
import { readerOf } from '../../dialects/assembly/assembly-parser.js';
import { plainText } from '../../dialects/litmus/comments.js';
import { readHead } from '../../dialects/litmus/head.js';
import type { Program } from '../../program/program.js';
import { errorAt } from '../../source/input-error.js';
import type { Span } from '../../source/source.js';
import { excerpt } from '../witness/witness.js';
import { fencesOf, strongerForms, type Kind } from './menu.js';
import { fenceSites, isAccess, loops, type Changes, type Edit, type Editor, type Site } from './site.js';

/** Edits a table of threads. New fences get rows of their own, which threads share. */
export class AssemblyEditor implements Editor {
  readonly sites: Site[];
  /** The text without comments, in which every semicolon ends a row. */
  private readonly table: string;
  private readonly cells = new Map<Site, { span: Span; write: (kind: string) => string }>();

  constructor(
    private readonly program: Program,
    architecture: Architecture,
  ) {
    const { source, threads } = program;
    const { end } = readHead(source);
    const text = plainText(source, end);
    this.table = `${' '.repeat(end - 1)};${readerOf(architecture).isa.hideSeparators?.(text) ?? text}`;
    const relative = /(?<=[\s,])\.\s*[+-]\s*\d/.exec(this.table);
    if (relative) {
      const message = 'a new fence would move the target of this jump; give the target a label';
      throw errorAt(source, relative.index, 'unsupported', message);
    }
    const menu = fencesOf(architecture.name);
    for (const [site, span] of fenceSites(program, menu))
      this.cells.set(site, { span, write: (kind) => kind });

    const code = threads.flatMap((thread) => thread.code);
    const accesses = new Map(code.filter(isAccess).map(({ span }) => [span.start, span]));
    const families = architecture.forms?.() ?? [];
    for (const span of accesses.values()) {
      const forms = formsOf(families, source.slice(span));
      if (!forms) continue;
      const site = { at: span.start, stronger: forms.kinds, replaces: excerpt(program, span) };
      this.cells.set(site, { span, write: forms.write });
    }
    // A fence anywhere else does as well before the next access or branch.
    const later = threads.flatMap((thread) => {
      const repeats = loops(thread);
      const first = thread.code.find(isAccess)?.span.start;
      return thread.code.filter(({ span }) => repeats || span.start !== first);
    });
    const gaps = [...later.filter(isAccess), ...later.filter(({ op }) => op === 'branch')];
    const offsets = new Set(gaps.map(({ span }) => span.start));
    this.sites = [...this.cells.keys(), ...[...offsets].map((at) => ({ at, stronger: menu }))];
  }

  edits(changes: Changes): Edit[] {
    const edits: Edit[] = [];
    const rows = new Map<number, string[][]>();
    for (const [site, kinds] of changes) {
      const cell = this.cells.get(site);
      if (cell) {
        edits.push(this.replacement(cell.span, kinds.length > 0 ? cell.write(kinds[0].name) : ''));
        continue;
      }
      const start = this.rowStart(site.at);
      const before = this.table.slice(start, site.at).split('|');
      const names = kinds.map(({ name }) => name);
      // A label moves up with the fence, so that jumps do not pass it.
      const labels = before.at(-1)!.trimStart();
      if (labels !== '')
        edits.push({ start: site.at - labels.length, end: site.at, text: ' '.repeat(labels.length) });
      names[0] = labels + names[0];
      rows.set(start, Object.assign(rows.get(start) ?? [], { [before.length - 1]: names }));
    }
    return [...edits, ...[...rows].map(([start, columns]) => this.newRows(start, columns))];
  }

  /** Keeps the table's columns in line where there is room. */
  private replacement({ start, end }: Span, text: string): Edit {
    const room = /^ *(?= )/.exec(this.program.source.text.slice(end))?.[0].length ?? 0;
    return { start, end: end + room, text: text.padEnd(end + room - start) };
  }

  /** The start of the line on which an instruction's row begins, unless the row before ends there. */
  private rowStart(offset: number): number {
    const after = this.table.lastIndexOf(';', offset) + 1;
    const first = after + this.table.slice(after).search(/\S/);
    const line = this.table.lastIndexOf('\n', first) + 1;
    const isBlank = this.program.source.text.slice(line, first).trim() === '';
    return line >= after && isBlank ? line : first;
  }

  private newRows(start: number, columns: readonly (readonly string[] | undefined)[]): Edit {
    const cells = this.table.slice(start, this.table.indexOf(';', start)).split('|');
    const height = Math.max(...Array.from(columns, (names) => names?.length ?? 0));
    const row = (level: number): string[] =>
      cells.map((cell, column) => {
        const name = columns[column]?.[level];
        const indent = /^[ \t]*(?=\S)/.exec(cell)?.[0] ?? ' ';
        return (name === undefined ? '' : `${indent}${name} `).padEnd(cell.length);
      });
    const text = Array.from({ length: height }, (_, level) => `${row(level).join('|')};\n`).join('');
    return { start, end: start, text };
  }
}

interface Forms {
  readonly kinds: readonly Kind[];
  /** The instruction in the form of that name. */
  readonly write: (kind: string) => string;
}

/** The acquiring and releasing forms of an instruction, if it has any. */
function formsOf(families: readonly (AccessForms | RewrittenForm)[], instruction: string): Forms | undefined {
  const [, mnemonic, operands] = /^([\w.]*)([^]*)$/.exec(instruction)!;
  for (const family of families) {
    if ('stronger' in family) {
      if (!family.instruction.test(instruction)) continue;
      const write = (): string => instruction.replace(family.instruction, family.stronger);
      return { kinds: strongerForms('relaxed', family.access), write };
    }
    const { access, orders } = family;
    const [, head, suffix, tail] = family.mnemonic.exec(mnemonic.toLowerCase()) ?? [];
    if (head === undefined || family.operands?.test(operands) === false) continue;
    const order = Object.keys(orders).find((name) => orders[name] === suffix)!;
    const inItsCase = (name: string): string => (/^[A-Z]/.test(mnemonic) ? name.toUpperCase() : name);
    return {
      kinds: strongerForms(order, access),
      write: (kind) => inItsCase(head + orders[kind] + tail) + operands,
    };
  }
  return undefined;
}
