import type { MemoryObject } from '../../program/program.js';
import { address, type IntegerType, type Value } from '../../program/value.js';
import type { Span } from '../../source/source.js';
import type { DeclaredType } from '../litmus/declared-type.js';
import { Memory } from '../litmus/memory.js';
import type { Literal } from '../litmus/place.js';
import { CELL_SIZE, integerTypeOf, pointee, typeOf, type CType } from './c-type.js';

export function declaredCType({ name, pointer }: DeclaredType): CType {
  return typeOf(pointer ? [...name.split(' '), '*'] : name.split(' '));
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
    return address(this.object(literal.name, span), (literal.index ?? 0) * CELL_SIZE);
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
