import { Source, type Place, type Position, type Span } from '../../../source/source.js';
import type { Module } from '../ir/module.js';
import { DebugNode, isSystemHeader } from './metadata.js';
import { resultOf } from './source-types.js';

/** A variable or another part of memory, as the source would name it. */
export interface Named {
  readonly name: string;
  readonly type: DebugNode | undefined;
}

/** Where an instruction or a variable came from. */
export interface Site {
  /** The function, as the IR or the modelled library names it. */
  readonly routine: string;
  /** Absent in the modelled library. `node` has a line and a scope or file; `offset` is in the IR. */
  readonly written?: { readonly module: Module; readonly node: number; readonly offset: number };
  /** The variable that is declared here. */
  readonly declares?: () => Named | undefined;
  /** For a call: where its result is kept, with the type of what that points to. */
  readonly receives?: () => Named | undefined;
}

/** One level of the calls that lead to an instruction. */
export interface SourceFrame extends Place {
  readonly routine: string;
  readonly isLibrary: boolean;
  readonly site: Site;
  /** The type that its function returns. */
  readonly result: DebugNode | undefined;
}

const NOWHERE: Site = { routine: '' };

/** The sources of a compiled program. An offset is not in any text: it numbers a site, or a site inside a call. */
export class CompiledSource extends Source {
  private readonly sites: (Site | { readonly inner: number; readonly call: number })[] = [NOWHERE];
  private readonly frames = new Map<number, readonly SourceFrame[]>();
  private readonly texts = new Map<DebugNode, string[]>();

  constructor(private readonly ir: Source) {
    super(ir.file, '');
  }

  spanOf(site: Site): Span {
    const start = this.sites.push(site) - 1;
    return { start, end: start };
  }

  within(inner: Span, call: Span): Span {
    const start = this.sites.push({ inner: inner.start, call: call.start }) - 1;
    return { start, end: start };
  }

  /** The innermost first, as far as calls were inlined. */
  framesAt(offset: number): readonly SourceFrame[] {
    let frames = this.frames.get(offset);
    if (frames) return frames;
    const site = this.sites[offset] ?? NOWHERE;
    frames =
      'inner' in site ? [...this.framesAt(site.inner), ...this.framesAt(site.call)] : this.framesOf(site);
    this.frames.set(offset, frames);
    return frames;
  }

  /** In the user's own code, if that is known. */
  override place(offset: number): Place {
    const { file, line, column, sourceLine } = userFrame(this.framesAt(offset));
    return { file, line, column, sourceLine };
  }

  override position(offset: number): Position {
    const { line, column } = this.place(offset);
    return { line, column };
  }

  override where(offset: number): string {
    return placeName(userFrame(this.framesAt(offset)));
  }

  override slice({ start }: Span): string {
    return this.place(start).sourceLine;
  }

  private framesOf(site: Site): SourceFrame[] {
    const { routine, written } = site;
    const bare = { routine, site, result: undefined };
    if (!written) return [{ ...bare, file: this.file, line: 0, column: 0, sourceLine: '', isLibrary: true }];
    const node = DebugNode.of(written.module, written.node);
    if (!node) return [{ ...bare, ...this.ir.place(written.offset), isLibrary: false }];
    return (node.node('var') ?? node).chain('inlinedAt').map((location) => {
      const scopes = location.chain('scope');
      const file = scopes.find((scope) => scope.node('file'))?.node('file');
      const subprogram = scopes.find(({ kind }) => kind === 'DISubprogram');
      const [path, line] = [
        file?.text('filename') ?? this.file,
        location.number('line') || (subprogram?.number('line') ?? 0),
      ];
      return {
        routine: subprogram ? functionName(subprogram) : routine,
        site,
        result: resultOf(subprogram),
        file: path.replace(/^(?:\.\/)+/, ''),
        line,
        column: location.number('column') || 1,
        sourceLine: file ? (this.linesOf(file)[line - 1] ?? '') : '',
        isLibrary: isSystemHeader(path),
      };
    });
  }

  private linesOf(file: DebugNode): string[] {
    if (!this.texts.has(file))
      this.texts.set(
        file,
        file
          .text('source')
          .replace(/^\ufeff/, '')
          .split(/\r\n?|\n/),
      );
    return this.texts.get(file)!;
  }
}

/** The innermost frame that is the user's; failing that, the outermost. */
export const userFrame = (frames: readonly SourceFrame[]): SourceFrame =>
  frames.find(({ isLibrary }) => !isLibrary) ?? frames[frames.length - 1];

export const placeName = ({ file, line, routine }: SourceFrame): string =>
  line > 0 ? `${file}:${line}` : routine || 'the start or end of a thread';

/** With its class, and without the arguments of templates. */
function functionName(subprogram: DebugNode): string {
  const nameOf = (node: DebugNode): string => node.text('name').replace(/(?<!operator<?)<.*/, '');
  const [name, owner] = [nameOf(subprogram), subprogram.node('scope')];
  if (owner?.kind !== 'DICompositeType') return name || 'the initialization of globals';
  return nameOf(owner) ? `${nameOf(owner)}::${name}` : name === 'operator()' ? 'a lambda' : name;
}
