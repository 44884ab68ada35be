import type { MemoryObject } from '../../program/program.js';
import { address, type IntegerType, type Value } from '../../program/value.js';
import { LIMITS } from '../../source/limits.js';
import type { Span } from '../../source/source.js';
import type { DeclaredType } from '../litmus/declared-type.js';
import type { InitialEntry } from '../litmus/head.js';
import { Memory } from '../litmus/memory.js';
import type { Literal } from '../litmus/place.js';
import { CELL_SIZE, CONSTANTS, integerTypeOf, pointee, typeOf, type CType } from './c-type.js';

export function declaredCType({ name, pointer }: DeclaredType): CType {
  return typeOf(pointer ? [...name.split(' '), '*'] : name.split(' '));
}

/** As in C, the cells of an array that its initializer leaves out are 0. */
export function zeroFilled(entry: InitialEntry): InitialEntry {
  const { place, value } = entry;
  if (place.kind !== 'memory' || value?.kind !== 'array') return entry;
  const length = Math.min(place.index ?? 0, LIMITS.arrayLength);
  const zeros = Array.from(
    { length: length - value.cells.length },
    () => ({ kind: 'integer', value: 0n }) as const,
  );
  return { ...entry, value: { ...value, cells: [...value.cells, ...zeros] } };
}

/** Memory with C's types, cells of one size, and room for the locals whose address is taken. */
export class CMemory extends Memory {
  private readonly localArrays = new Map<number, number>();
  private readonly parameterTypes = new Map<number, IntegerType>();

  override integerType(type: DeclaredType): IntegerType {
    return integerTypeOf(declaredCType(type));
  }

  override typeOf(object: number): IntegerType {
    return this.parameterTypes.get(object) ?? super.typeOf(object);
  }

  override value(literal: Literal, span: Span): Value {
    if (literal.kind !== 'address') return super.value(literal, span);
    const { name, index = 0 } = literal;
    return this.isConstant(name) ? CONSTANTS.get(name)! : address(this.object(name, span), index * CELL_SIZE);
  }

  isConstant(name: string): boolean {
    return CONSTANTS.has(name) && this.find(name) === undefined;
  }

  /** Gives an object that the initial state leaves untyped the widest type that a parameter has for it. */
  adoptType(object: number, type: CType): void {
    const offered = integerTypeOf(pointee(type));
    if (offered.bits > (this.parameterTypes.get(object)?.bits ?? 0)) this.parameterTypes.set(object, offered);
  }

  local(thread: number, name: string, length: number | undefined, span: Span): number {
    const object = this.object(`${thread}:${name}`, span);
    if (length !== undefined) this.localArrays.set(object, length);
    return object;
  }

  finished(): MemoryObject[] {
    return this.objects.map(({ name, kind, initial, span }, object) => {
      const length = this.localArrays.get(object);
      return length === undefined
        ? { name, kind, cellSize: CELL_SIZE, initial, span }
        : { name, kind: 'array', cellSize: CELL_SIZE, initial: new Array<Value>(length).fill(0), span };
    });
  }
}
