import { isInLibrary, type DebugNode } from './metadata.js';

const SEEN_THROUGH = /_(?:typedef|const_type|volatile_type|restrict_type|atomic_type)$/;
const POINTERS = /_(?:pointer|reference)_type$/;
/** Of a path into a type, which malformed debug information could make endless. */
const DEEPEST = 64;

/** The type without its qualifiers and other names. Nothing stands for `void`. */
export function bareType(type: DebugNode | undefined): DebugNode | undefined {
  return type?.chain('baseType').find((each) => !SEEN_THROUGH.test(each.word('tag')));
}

export const isPointer = (type: DebugNode | undefined): boolean =>
  POINTERS.test(bareType(type)?.word('tag') ?? '');

export const isRecord = (type: DebugNode | undefined): boolean =>
  /_(?:structure|class|union)_type$/.test(bareType(type)?.word('tag') ?? '');

export function pointeeOf(type: DebugNode | undefined): DebugNode | undefined {
  const pointee = isPointer(type) ? bareType(type)!.node('baseType') : undefined;
  return bareType(pointee) && pointee;
}

export const bytesIn = (type: DebugNode | undefined): number => (bareType(type)?.number('size') ?? 0) / 8;

export const resultOf = (subprogram: DebugNode | undefined): DebugNode | undefined =>
  subprogram?.node('type')?.list('types')[0];

/** The way from an object to a part of it. */
export interface Path {
  /** Such as `[2].seq`. */
  readonly text: string;
  readonly type: DebugNode | undefined;
  /** The part is a private member of a library's type, such as the inside of a mutex or a vector. */
  readonly isHidden: boolean;
}

/** To the part of `size` bytes at `offset`. With `whole`, it ends at the first record or array that has that size. */
export function pathInto(start: DebugNode | undefined, offset: number, size: number, whole = false): Path {
  let [text, type, isHidden] = ['', start, false];
  for (let depth = 0; depth < DEEPEST; depth++) {
    const bare = bareType(type);
    if (!bare || (whole && offset === 0 && bytesIn(bare) === size)) break;
    const name = bare.text('name');
    if (bare.word('tag') === 'DW_TAG_array_type') {
      type = bare.node('baseType');
      const counts = bare.list('elements').map((range) => range?.number('count') ?? 0);
      for (let i = 0; i < counts.length; i++) {
        const stride = counts.slice(i + 1).reduce((product, count) => product * count, bytesIn(type)) || 1;
        if (!isHidden) text += `[${Math.floor(offset / stride)}]`;
        offset %= stride;
      }
    } else if (/^__aligned_(?:buffer|membuf)</.test(name)) {
      // This is how libstdc++ keeps a value inside a node or a shared_ptr's block.
      [type, isHidden] = [bare.list('templateParams')[0]?.node('type'), false];
    } else {
      const members = isRecord(bare) ? membersAt(bare, offset, size) : [];
      if (members.length === 0) break;
      const [member] = members;
      const names = members.map((each) => each.text('name'));
      if (members.length > 1) return { text: `${text}.{${names.join(', ')}}`, type: undefined, isHidden };
      if (!isInLibrary(bare)) isHidden = names[0].startsWith('_vptr');
      else if (member.word('tag') === 'DW_TAG_member') isHidden ||= !/^_*(?:atomic|array<|pair<)/.test(name);
      if (names[0] && !isHidden && !(isInLibrary(bare) && names[0][0] === '_')) text += `.${names[0]}`;
      if (!isBitField(member)) offset -= member.number('offset') / 8;
      else offset = 0;
      type = member.node('baseType');
    }
  }
  return { text: offset > 0 && !isHidden ? `${text}+${offset}` : text, type, isHidden };
}

const isBitField = (member: DebugNode): boolean => member.word('flags').includes('BitField');

/** The member that holds those bytes, or all the bit-fields in them. Of a union's, the one that fits best. */
function membersAt(record: DebugNode, offset: number, size: number): DebugNode[] {
  const lengthOf = (member: DebugNode): number =>
    member.number('size') / 8 || bytesIn(member.node('baseType'));
  const members = record
    .list('elements')
    .filter((member) => member !== undefined)
    .filter(
      (member) =>
        /_(?:member|inheritance)$/.test(member.word('tag')) && !member.word('flags').includes('Static'),
    );
  const found = members.filter((member) => {
    const start = member.number('offset') / 8;
    if (isBitField(member)) return start < offset + size && offset < start + lengthOf(member);
    // An array of no length at the end takes all that follows.
    return (
      start <= offset &&
      (offset < start + lengthOf(member) || (lengthOf(member) === 0 && member === members.at(-1)))
    );
  });
  if (found.length > 0 && found.every(isBitField)) return found;
  const misfit = (member: DebugNode): number => {
    const isEmptyBase = member.word('tag') === 'DW_TAG_inheritance' && lengthOf(member) <= 1;
    return isEmptyBase ? 3 : lengthOf(member) === size ? 0 : isRecord(member.node('baseType')) ? 1 : 2;
  };
  return found.sort((a, b) => misfit(a) - misfit(b)).slice(0, 1);
}
