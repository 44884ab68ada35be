import { errorAt } from '../../../source/input-error.js';
import { LIMITS } from '../../../source/limits.js';
import type { Source } from '../../../source/source.js';
import { OperandReader } from './read-operand.js';
import { readStatement } from './read-statement.js';
import type { BasicBlock, Definition, Operand, Variable } from './syntax.js';
import { nameOf, Tokens, unquoteText } from './tokens.js';
import { integerType, type Type } from './types.js';

/** A function, a variable or an alias. Its text is read only if the program needs it. */
export interface Global {
  readonly name: string;
  readonly module: Module;
  readonly kind: 'function' | 'variable' | 'alias';
  /**
   * `weak` definitions give way to `strong` ones. An `inline` one is a copy of a definition that is
   * elsewhere, and an `optional` declaration is null if nothing defines it.
   */
  readonly linkage: 'declared' | 'optional' | 'inline' | 'weak' | 'strong' | 'internal' | 'appending';
  readonly offset: number;
}

const NAME = String.raw`(?:"[^"\n]*"|[-\w.$]+)`;
const ITEM = new RegExp(
  String.raw`^[ \t]*(?:!(\d+) =|(define|declare) ([^@\n]*)(@${NAME})|(@${NAME}) = (.*?)\b(global|constant|alias|ifunc) |(%${NAME}) = type |(source_filename|target datalayout|target triple) = ("[^"\n]*"))`,
  'gm',
);

/** A line of a function, with the lines that continue it. */
const STATEMENT =
  /^[ \t]*(?:switch [^\]]*\].*|[^\s;].*(?:\n[ \t]+(?:to label|catch |cleanup$|cleanup,|filter ).*)*)/gm;
const LABEL = new RegExp(String.raw`^[ \t]*(${NAME}):`);

function linkageOf(words: string, isDefined: boolean): Global['linkage'] {
  if (/\bextern_weak\b/.test(words)) return 'optional';
  if (!isDefined) return 'declared';
  if (/\b(?:internal|private)\b/.test(words)) return 'internal';
  if (words.includes('available_externally')) return 'inline';
  if (words.includes('appending')) return 'appending';
  return /\b(?:linkonce|weak|common)/.test(words) ? 'weak' : 'strong';
}

/** One translation unit: an index of its text. */
export class Module {
  file = '';
  triple = '';
  readonly globals = new Map<string, Global>();
  /** Where the text of each metadata node starts. */
  private readonly nodes = new Map<number, number>();
  private readonly types = new Map<string, Type | number | null>();
  private widestAlign = 8;
  private typeDepth = 0;

  constructor(readonly source: Source) {}

  /** A text may hold several modules, one after another. Each begins with its `source_filename`. */
  static allIn(source: Source): Module[] {
    const { text } = source;
    let module = new Module(source);
    const modules = [module];
    ITEM.lastIndex = 0;
    for (let match; (match = ITEM.exec(text));) {
      const { index: offset } = match;
      if (match[1]) module.nodes.set(Number(match[1]), ITEM.lastIndex);
      else if (match[2]) {
        const [name, isDefined] = [nameOf(match[4]), match[2] === 'define'];
        module.globals.set(name, {
          name,
          module,
          kind: 'function',
          linkage: linkageOf(match[3], isDefined),
          offset,
        });
        if (isDefined) ITEM.lastIndex = module.endOfFunction(offset);
      } else if (match[5]) {
        const [name, kind] = [nameOf(match[5]), match[7] === 'alias' ? 'alias' : 'variable'] as const;
        const linkage = linkageOf(match[6], !/\bexternal\b/.test(match[6]) && match[7] !== 'ifunc');
        module.globals.set(name, { name, module, kind, linkage, offset });
      } else if (match[8]) module.types.set(match[8], ITEM.lastIndex);
      else if (match[9] === 'source_filename') {
        if (module.file || module.globals.size > 0) modules.push((module = new Module(source)));
        module.file = unquoteText(match[10]);
      } else if (match[9] === 'target triple') module.triple = unquoteText(match[10]);
      else if (match[9]) module.setLayout(unquoteText(match[10]), offset);
    }
    return modules;
  }

  typeNamed(token: string): Type | undefined {
    const known = this.types.get(token);
    if (known === undefined) {
      if (!/^i[1-9]\d{0,3}$/.test(token)) return undefined;
      this.types.set(token, integerType(Number(token.slice(1)), this.widestAlign));
    } else if (typeof known === 'number') {
      if (++this.typeDepth > 4 * LIMITS.nesting)
        throw errorAt(this.source, known, 'limit', 'types are nested too deeply');
      // A type that holds itself finds no type of that name.
      this.types.set(token, null);
      this.types.set(token, this.readerAt(known).type());
      this.typeDepth--;
    } else return known ?? undefined;
    return this.typeNamed(token);
  }

  /** The text of a metadata node after its `=`; '' if there is none. */
  nodeText(node: number): string {
    const start = this.nodes.get(node);
    return start === undefined ? '' : this.lineAt(start);
  }

  variable({ offset, linkage }: Global): Variable {
    const reader = this.readerAt(offset);
    const { tokens } = reader;
    tokens.next();
    tokens.expect('=');
    const words = reader.keywords();
    const type = reader.type();
    return {
      type,
      initializer: linkage === 'declared' || linkage === 'optional' ? undefined : reader.value(type),
      constant: words.includes('constant'),
      threadLocal: words.includes('thread_local'),
      debug: tokens.attachment('!dbg'),
    };
  }

  aliased({ offset }: Global): Operand {
    const reader = this.readerAt(offset);
    while (reader.tokens.next() !== 'alias');
    reader.type();
    reader.tokens.expect(',');
    return reader.typed();
  }

  definition({ offset }: Global): Definition {
    const header = this.readerAt(offset);
    const { tokens } = header;
    while (tokens.next()[0] !== '@');
    tokens.expect('(');
    let unnamed = 0;
    const listed = tokens.list(')', () => {
      if (tokens.accept('...')) return undefined;
      const type = header.type();
      header.attributes();
      const name = tokens.peek()[0] === '%' ? nameOf(tokens.next()) : `${unnamed}`;
      if (name === `${unnamed}`) unnamed++;
      return { name, type };
    });
    const parameters = listed.filter((parameter) => parameter !== undefined);
    const start = offset + this.lineAt(offset).length;
    const blocks: BasicBlock[] = [];
    for (const { 0: line, index } of this.source.text
      .slice(start, this.endOfFunction(offset))
      .matchAll(STATEMENT)) {
      const label = LABEL.exec(line);
      if (label || blocks.length === 0)
        blocks.push({ label: label ? nameOf(`%${label[1]}`) : `${unnamed}`, statements: [] });
      if (label) continue;
      const reader = new OperandReader(new Tokens(this.source, start + index, line), this);
      blocks[blocks.length - 1].statements.push(readStatement(reader));
    }
    if (blocks.length === 0)
      throw errorAt(this.source, offset, 'syntax', 'this function has no instructions');
    return {
      parameters,
      variadic: listed.length > parameters.length,
      blocks,
      subprogram: tokens.attachment('!dbg'),
    };
  }

  private setLayout(layout: string, offset: number): void {
    if (/(?:^|-)(?:E|p0?:(?!64)\d+)/.test(layout)) {
      throw errorAt(this.source, offset, 'unsupported', 'only 64-bit little-endian targets are supported');
    }
    if (layout.includes('i128:128')) this.widestAlign = 16;
  }

  private endOfFunction(offset: number): number {
    const close = /\n[ \t]*\}/g;
    close.lastIndex = offset;
    const end = close.exec(this.source.text)?.index;
    if (end === undefined)
      throw errorAt(this.source, offset, 'syntax', "this function has no closing '}' on a line of its own");
    return end;
  }

  private lineAt(offset: number): string {
    const end = this.source.text.indexOf('\n', offset);
    return this.source.text.slice(offset, end < 0 ? undefined : end);
  }

  private readerAt(offset: number): OperandReader {
    return new OperandReader(new Tokens(this.source, offset, this.lineAt(offset)), this);
  }
}
