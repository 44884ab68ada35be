/** `size` is in bytes, with the padding that an array of the type would have. */
export type Type = { readonly size: number; readonly align: number } & (
  | { readonly kind: 'integer' | 'float' | 'pointer'; readonly bits: number }
  | { readonly kind: 'array' | 'vector'; readonly length: number; readonly element: Type }
  | { readonly kind: 'struct'; readonly fields: readonly Type[]; readonly offsets: readonly number[] }
  | { readonly kind: 'function'; readonly result: Type; readonly fixed: number; readonly variadic: boolean }
  /** Also labels, metadata and structs with no body, none of which have values. */
  | { readonly kind: 'void' }
);

export const VOID: Type = { kind: 'void', size: 0, align: 1 };
export const POINTER: Type = { kind: 'pointer', bits: 64, size: 8, align: 8 };

export const roundUp = (size: number, align: number): number => Math.ceil(size / align) * align;

const powerOfTwoFrom = (size: number): number => 2 ** Math.ceil(Math.log2(Math.max(1, size)));

export function integerType(bits: number, widestAlign = 8): Type {
  const align = Math.min(widestAlign, powerOfTwoFrom(bits / 8));
  return { kind: 'integer', bits, size: roundUp(bits / 8, align), align };
}

export const BOOLEAN = integerType(1);

export function floatType(bits: number): Type {
  const size = powerOfTwoFrom(bits / 8);
  return { kind: 'float', bits, size, align: size };
}

export function sequenceType(kind: 'array' | 'vector', length: number, element: Type): Type {
  const size = kind === 'array' ? length * element.size : powerOfTwoFrom(length * element.size);
  return { kind, length, element, size, align: kind === 'array' ? element.align : size };
}

export function structType(fields: readonly Type[], packed = false): Type {
  let [size, align] = [0, 1];
  const offsets = fields.map((field) => {
    const offset = packed ? size : roundUp(size, field.align);
    size = offset + field.size;
    if (!packed) align = Math.max(align, field.align);
    return offset;
  });
  return { kind: 'struct', fields, offsets, size: roundUp(size, align), align };
}

/** The type and the offset of an element of an aggregate; nothing if it has no such element. */
export function elementOf(type: Type, index: number): { type: Type; offset: number } | undefined {
  if ('element' in type) return { type: type.element, offset: index * type.element.size };
  if (type.kind !== 'struct' || !type.fields[index]) return undefined;
  return { type: type.fields[index], offset: type.offsets[index] };
}

export const isAggregate = (type: Type): boolean => 'element' in type || type.kind === 'struct';

/** As much of a value as one register holds. */
export interface Part {
  readonly offset: number;
  readonly bits: number;
}

/** A value is held in one register for each scalar in it, or more for a scalar of over 64 bits. */
export function partsOf(type: Type, offset = 0): Part[] {
  if ('bits' in type) {
    const parts: Part[] = [];
    for (let low = 0; low < type.bits; low += 64)
      parts.push({ offset: offset + low / 8, bits: Math.min(64, type.bits - low) });
    return parts;
  }
  if (type.kind === 'struct')
    return type.fields.flatMap((field, i) => partsOf(field, offset + type.offsets[i]));
  if (!('element' in type)) return [];
  return Array.from({ length: type.length }, (_, i) =>
    partsOf(type.element, offset + i * type.element.size),
  ).flat();
}
