import { staticAddress } from '../../../program/address-space.js';
import { constant, evaluate, type Expression } from '../../../program/expression.js';
import type { MemoryObject } from '../../../program/program.js';
import { isInteger } from '../../../program/value.js';
import { errorAt } from '../../../source/input-error.js';
import { LIMITS } from '../../../source/limits.js';
import type { CompiledSource } from '../debug/compiled-source.js';
import { variableNamed } from '../debug/local-names.js';
import type { Global, Module } from '../ir/module.js';
import type { Operand } from '../ir/syntax.js';
import { elementOf, partsOf } from '../ir/types.js';
import { isLibraryVariable } from '../runtime/library.js';
import { readableName } from './demangle.js';
import { Unsupported, valueOf } from './values.js';

const STRENGTHS: Readonly<Record<Global['linkage'], number>> = {
  optional: 0,
  declared: 1,
  inline: 2,
  weak: 3,
  strong: 4,
  internal: 0,
  appending: 0,
};

/** Enough for any of the library's own variables, such as `std::cout`. */
const LIBRARY_VARIABLE_SIZE = 512;

export const isDefined = ({ linkage }: Global): boolean => linkage !== 'declared' && linkage !== 'optional';

/** Joins the modules' names, and lays out each variable when the program first names it. */
export class Linker {
  readonly objects: MemoryObject[] = [];
  private readonly external = new Map<string, Global>();
  private readonly indices = new Map<Global | string, number>();
  private readonly unfilled: (() => void)[] = [];

  constructor(
    readonly modules: readonly Module[],
    private readonly source: CompiledSource,
    private readonly addressOfFunction: (global: Global) => Expression,
  ) {
    for (const global of modules.flatMap(({ globals }) => [...globals.values()])) {
      const { name, linkage, module, offset } = global;
      if (linkage === 'internal' || linkage === 'appending') continue;
      const other = this.external.get(name);
      if (linkage === 'strong' && other?.linkage === 'strong') {
        const message = `'${readableName(name)}' is defined in both ${other.module.file} and ${module.file}`;
        throw errorAt(
          source,
          source.spanOf({ routine: name, written: { module, node: debugNodeOf(global), offset } }).start,
          'invalid',
          message,
        );
      }
      if (!other || STRENGTHS[linkage] > STRENGTHS[other.linkage]) this.external.set(name, global);
    }
  }

  /** What a name means in a module, or with none in the whole program. */
  find(name: string, module?: Module): Global | undefined {
    for (let steps = 0; steps < LIMITS.nesting; steps++) {
      const own = module?.globals.get(name);
      const global = own?.linkage === 'internal' ? own : this.external.get(name);
      const target = global?.kind === 'alias' ? global.module.aliased(global) : undefined;
      if (target?.kind !== 'global') return global;
      [name, module] = [target.name, global!.module];
    }
    return undefined;
  }

  /** A thread-local variable has no one address, so its index is given instead. Throws `Unsupported`. */
  addressOf(name: string, module: Module, inData = false): Expression | { readonly threadLocal: number } {
    const global = this.find(name, module);
    if (!global || global.kind === 'alias') throw new Unsupported(`'${readableName(name)}' is not declared`);
    if (global.kind === 'function') return this.addressOfFunction(global);
    if (global.linkage === 'optional') return constant(0);
    // A table may point to what is never used, as that of a class's virtual functions does.
    if (!isDefined(global) && !isLibraryVariable(name) && !inData)
      throw new Unsupported(
        `the variable '${readableName(name)}' is not defined; --link adds the file that defines it`,
      );
    const index = this.indices.get(global) ?? this.layOut(global);
    return this.objects[index].threadLocal ? { threadLocal: index } : constant(staticAddress(index));
  }

  /** The index of a variable of the modelled library, which starts as zeros. */
  libraryObject(name: string, size: number, threadLocal: boolean): number {
    if (!this.indices.has(name)) {
      const span = this.source.spanOf({ routine: name });
      this.indices.set(name, this.objects.length);
      this.objects.push({ name, kind: 'bytes', cellSize: 1, initial: [], size, threadLocal, span });
    }
    return this.indices.get(name)!;
  }

  /** Gives variables their first values, which may name more variables and functions. */
  fillObjects(): void {
    for (let fill; (fill = this.unfilled.pop());) fill();
  }

  private layOut(global: Global): number {
    const { name, module, offset } = global;
    const { type, initializer, constant: isConstant, threadLocal, debug } = module.variable(global);
    const declares = (): ReturnType<typeof variableNamed> => variableNamed(module, debug);
    const span = this.source.spanOf({ routine: name, written: { module, node: debug, offset }, declares });
    const shown = declares()?.name ?? (name.startsWith('.str') ? 'a string literal' : readableName(name));
    const size = initializer ? type.size : isLibraryVariable(name) ? LIBRARY_VARIABLE_SIZE : 0;
    if (size > LIMITS.objectSize)
      throw errorAt(
        this.source,
        span.start,
        'limit',
        `'${shown}' has ${size} bytes, and an object has at most ${LIMITS.objectSize}`,
      );
    const contents = new Uint8Array(initializer && initializer.kind !== 'zero' ? size : 0);
    const index = this.objects.length;
    const isFixed = isConstant || name === '__libc_single_threaded';
    this.objects.push({
      name: shown,
      kind: 'bytes',
      cellSize: 1,
      initial: [],
      size,
      contents,
      constant: isFixed,
      threadLocal,
      span,
    });
    this.indices.set(global, index);
    this.unfilled.push(() => {
      try {
        if (initializer) this.write(contents, 0, initializer, module);
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error;
        throw errorAt(
          this.source,
          span.start,
          'unsupported',
          `in the first value of '${shown}', ${error.message}`,
        );
      }
    });
    return index;
  }

  private write(bytes: Uint8Array, at: number, operand: Operand, module: Module): void {
    if (operand.kind === 'zero') return;
    if (operand.kind === 'string') {
      for (let i = 0; i < operand.text.length; i++) bytes[at + i] = operand.text.charCodeAt(i);
    } else if (operand.kind === 'aggregate') {
      operand.elements.forEach((element, i) =>
        this.write(bytes, at + (elementOf(operand.type, i)?.offset ?? 0), element, module),
      );
    } else {
      const values = valueOf(operand, ({ kind, name }) => {
        const address = kind === 'global' ? this.addressOf(name, module, true) : undefined;
        if (!address || 'threadLocal' in address) throw new Unsupported(`'${name}' is not a constant`);
        return [address];
      });
      partsOf(operand.type).forEach(({ offset, bits }, i) => {
        const value = evaluate(values[i], []);
        let rest = isInteger(value) ? BigInt(value) : 0n;
        for (let byte = 0; 8 * byte < bits; byte++, rest >>= 8n)
          bytes[at + offset + byte] = Number(rest & 0xffn);
      });
    }
  }
}

function debugNodeOf(global: Global): number {
  if (global.kind === 'alias') return -1;
  return global.kind === 'function'
    ? global.module.definition(global).subprogram
    : global.module.variable(global).debug;
}
