import type { Module } from '../ir/module.js';
import { nodeNumber, unquoteText } from '../ir/tokens.js';

const FIELD = /(\w+): ("[^"]*"|[^,)]+)/g;

/** A node of debug information. Whatever is missing or malformed reads as absent. */
export class DebugNode {
  private static readonly known = new WeakMap<Module, Map<number, DebugNode>>();
  /** Such as `DILocation`; '' for a list. */
  readonly kind: string;
  private readonly fields = new Map<string, string>();

  private constructor(
    private readonly module: Module,
    private readonly line: string,
  ) {
    this.kind = /^ *(?:distinct )?!(\w*)/.exec(line)?.[1] ?? '';
    if (this.kind) for (const [, name, value] of line.matchAll(FIELD)) this.fields.set(name, value);
  }

  static of(module: Module, node: number): DebugNode | undefined {
    const nodes = this.known.get(module) ?? this.known.set(module, new Map()).get(module)!;
    const text = nodes.has(node) ? '' : module.nodeText(node);
    if (text) nodes.set(node, new DebugNode(module, text));
    return nodes.get(node);
  }

  /** A keyword, or several with `|` between them. */
  word(field: string): string {
    return this.fields.get(field) ?? '';
  }

  text(field: string): string {
    const value = this.word(field);
    return value[0] === '"' ? unquoteText(value) : '';
  }

  number(field: string): number {
    return Number(this.word(field)) || 0;
  }

  node(field: string): DebugNode | undefined {
    return DebugNode.of(this.module, nodeNumber(this.word(field)));
  }

  list(field: string): (DebugNode | undefined)[] {
    const items = this.node(field)?.line.match(/!\d+|null/g) ?? [];
    return items.map((item) => DebugNode.of(this.module, nodeNumber(item)));
  }

  /** It and the nodes that a field leads to in turn, each once. */
  chain(field: string): DebugNode[] {
    const nodes = new Set<DebugNode>([this]);
    for (const each of nodes) nodes.add(each.node(field) ?? each);
    return [...nodes];
  }
}

/** The headers of the C and C++ libraries, of the compiler, and Fencepost's own. */
const SYSTEM_HEADER =
  /\/c\+\+\/|\/clang\/[\d.]+\/include\/|\/usr\/include\/(?:[^/]+$|.*\b(?:bits|sys)\/)|\/include\/genmc\.h$/;

export const isSystemHeader = (path: string): boolean => SYSTEM_HEADER.test(path);

export const isInLibrary = (node: DebugNode): boolean =>
  isSystemHeader(node.node('file')?.text('filename') ?? '');
