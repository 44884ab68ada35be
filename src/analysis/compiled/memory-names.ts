// Names for the memory of a compiled program and for the values in it, from its debug information.
import type { Named } from '../../dialects/llvm/debug/compiled-source.js';
import type { DebugNode } from '../../dialects/llvm/debug/metadata.js';
import {
  bareType,
  bytesIn,
  isPointer,
  isRecord,
  pathInto,
  pointeeOf,
  type Path,
} from '../../dialects/llvm/debug/source-types.js';
import type { Event, Location } from '../../engine/graph/event.js';
import type { Graph } from '../../engine/graph/graph.js';
import type { Allocation } from '../../engine/memory/allocation.js';
import { MADE } from '../../engine/memory/memory.js';
import { resolve } from '../../engine/threads/datum.js';
import type { ThreadState } from '../../engine/threads/thread-state.js';
import {
  indexInRegion,
  offsetOf,
  PROCEDURE_REGION,
  regionOf,
  STATIC_REGION,
} from '../../program/address-space.js';
import type { Program } from '../../program/program.js';
import type { StateValue } from '../../program/state.js';
import type { WitnessObject } from '../results.js';
import { framesOf, placeOf } from './call-stack.js';

type Described = Pick<Allocation, 'storage' | 'size'> & Named;

/** A part of an object. Its `text` is its whole name, such as `node->next`. */
export type Part = Path;

export class MemoryNames {
  private readonly program: Program;
  /** By address. */
  private readonly objects = new Map<number, Described>();
  private readonly parts = new Map<Location, Part>();

  /** It names the objects that events touch or point to, and one `other`. */
  constructor(graph: Graph, threads: readonly ThreadState[] = [], other?: Allocation) {
    this.program = graph.program;
    const owners = new Set([
      ...graph.events.flatMap(({ location }) => location?.owner ?? []),
      ...pointedTo(graph, threads),
    ]);
    if (other) owners.add(other);
    const namesakes = new Map<string, [number, Described][]>();
    for (const owner of [...owners].sort((a, b) => a.address - b.address)) {
      const described = { storage: owner.storage, size: owner.size, ...this.declarationOf(owner) };
      if (owner.storage === 'heap' && this.isLibrarys(owner)) described.name = 'closure';
      if (!namesakes.has(described.name)) namesakes.set(described.name, []);
      namesakes.get(described.name)!.push([owner.address, described]);
    }
    for (const [name, all] of namesakes) {
      const variables = all.filter(([, { storage }]) => storage !== 'heap');
      const unnumbered = all.length === 1 ? all[0] : variables.length === 1 ? variables[0] : undefined;
      if (unnumbered) this.objects.set(...unnumbered);
      all
        .filter((each) => each !== unnumbered)
        .forEach(([address, described], i) =>
          this.objects.set(address, { ...described, name: `${name}#${i + 1}` }),
        );
    }
  }

  /** Where the objects that these events touch came from, and one more. Static ones need no such account. */
  origins(events: Iterable<Event>, other?: Allocation): WitnessObject[] {
    const owners = new Set([other, ...[...events].map(({ location }) => location?.owner)]);
    return [...owners].flatMap((owner) => {
      if (!owner || owner.storage === 'static') return [];
      const { storage, size, thread } = owner;
      return {
        name: this.nameOf(owner),
        storage,
        size,
        thread,
        calls: placeOf(this.program, owner).calls ?? [],
      };
    });
  }

  /** The modelled library's own variables, and the copy of its function that a `std::thread` starts from. */
  isLibrarys(owner: Allocation): boolean {
    if (owner.storage !== 'heap') return owner.name.startsWith('(');
    const maker = framesOf(this.program, owner).find(({ line }) => line > 0);
    return !!maker?.isLibrary && maker.routine === 'thread::thread';
  }

  nameOf({ address, name }: Allocation): string {
    return this.objects.get(address)?.name ?? name;
  }

  location(location: Location): Part {
    const { owner, offset, size } = location;
    if (!this.parts.has(location))
      this.parts.set(location, partOf(this.objects.get(owner!.address)!, offset, size, false));
    return this.parts.get(location)!;
  }

  /** The name of the bytes at an address, if they lie in an object that is known. */
  at(address: number, size: number): string | undefined {
    const object = this.objects.get(address - offsetOf(address));
    return object && partOf(object, offsetOf(address), size, false).text;
  }

  /** The bits of `size` bytes, as a value of their type. */
  value(bits: number | bigint, type: DebugNode | undefined, size: number): StateValue {
    const bare = bareType(type);
    const encoding = (
      bare?.node('baseType') && !isPointer(bare) ? bareType(bare.node('baseType')) : bare
    )?.word('encoding');
    const isWhole = bytesIn(bare) === size;
    if (encoding === 'DW_ATE_float' && isWhole) return floatOf(BigInt(bits), size);
    const pointer = size === 8 && typeof bits === 'number' ? this.pointer(bits, type) : undefined;
    if (pointer) return pointer;
    const isSigned = isWhole && encoding?.startsWith('DW_ATE_signed');
    const value = isSigned ? BigInt.asIntN(8 * size, BigInt(bits)) : BigInt.asUintN(8 * size, BigInt(bits));
    return Number.isSafeInteger(Number(value)) ? Number(value) : value.toString();
  }

  /** An integer that holds an address counts too, since programs tag their pointers. */
  private pointer(address: number, type: DebugNode | undefined): string | undefined {
    if (address === 0) return isPointer(type) ? 'NULL' : undefined;
    const [region, index, offset] = [regionOf(address), indexInRegion(address), offsetOf(address)];
    if (region === PROCEDURE_REGION && offset === 0) return this.program.procedures?.[index]?.name;
    const target =
      this.objects.get(address - offset) ?? (region === STATIC_REGION ? this.staticAt(index) : undefined);
    if (!target || offset < 0 || offset > target.size)
      return isPointer(type) && region >= STATIC_REGION ? 'an address' : undefined;
    const base = target.storage === 'heap' ? target.name : `&${target.name}`;
    const size = bytesIn(pointeeOf(type));
    if (offset === 0 && (target.storage === 'heap' || size === 0)) return base;
    const { text, isHidden } = partOf(target, offset, size || 1, true);
    return isHidden || /\+\d+$/.test(text) || offset === target.size ? `${base}+${offset}` : `&${text}`;
  }

  private staticAt(index: number): Described | undefined {
    const object = this.program.objects.at(index);
    if (!object) return undefined;
    const { name, size = 0 } = object;
    return { storage: 'static', name, size, type: framesOf(this.program, object)[0].site.declares?.()?.type };
  }

  /** A heap object has the name of the first pointer to it, or else that of its type. */
  private declarationOf(owner: Allocation): Named {
    const frames = framesOf(this.program, owner);
    if (owner.storage !== 'heap') {
      const declared = this.program.objects.at(owner.object < 0 ? Infinity : owner.object);
      const { site } = (declared ? framesOf(this.program, declared) : frames)[0];
      return { name: owner.name, type: site.declares?.()?.type };
    }
    const receivers = frames.map((frame) => ({ frame, kept: frame.site.receives?.() }));
    // Past the first call that returns something else, a caller's pointer is to another object.
    const passedOn = receivers.findIndex(
      ({ frame }, i) => i > 0 && !frame.isLibrary && !isPointer(frame.result),
    );
    const near = passedOn < 0 ? receivers : receivers.slice(0, passedOn + 1);
    const type = near
      .flatMap(({ frame, kept }) => [kept?.type, pointeeOf(frame.result)])
      .find((each) => bytesIn(each) > 0 && bytesIn(each) <= owner.size);
    const kept = near.find(({ frame, kept }) => !frame.isLibrary && kept?.name)?.kept?.name;
    const typeName = isRecord(type) ? bareType(type)!.text('name').replace(/<.*/, '') : '';
    return { name: kept ?? (/^[a-z]/i.test(typeName) ? typeName : 'heap'), type };
  }
}

/** An object that one thread alone touches makes no events, and only that thread's changes list it. */
function pointedTo({ events }: Graph, threads: readonly ThreadState[]): Allocation[] {
  const values = events.map(({ value }) => resolve(value)).filter((value) => typeof value === 'number');
  const starts = new Set(values.map((address) => address - offsetOf(address)));
  const objects: Allocation[] = [];
  for (const { changes } of threads) {
    for (let change = changes; change; change = change.earlier)
      if (change.offset === MADE && starts.has(change.object.address)) objects.push(change.object);
  }
  return objects;
}

function partOf(
  { name, type, size: length, storage }: Described,
  offset: number,
  size: number,
  whole: boolean,
): Part {
  const stride = bytesIn(type);
  const isOutside = offset < 0 || offset >= length;
  const isArray = bareType(type)?.word('tag') === 'DW_TAG_array_type';
  if (!type || (isOutside && storage !== 'heap' && !isArray))
    return {
      text: offset === 0 ? name : `${name}${offset > 0 ? '+' : ''}${offset}`,
      type: undefined,
      isHidden: false,
    };
  // A struct that ends in an array of no length is one object, however much is allocated for it.
  const isMany = storage === 'heap' && (isOutside || length >= 2 * stride) && !endsInArray(type);
  const index = isMany ? Math.floor(offset / stride) : 0;
  const path = pathInto(type, offset - index * stride, size, whole);
  if (storage !== 'heap') return { ...path, text: name + path.text };
  if (isMany) return { ...path, text: `${name}[${index}]${path.text}` };
  return { ...path, text: path.text[0] === '.' ? `${name}->${path.text.slice(1)}` : `*${name}${path.text}` };
}

function endsInArray(type: DebugNode): boolean {
  const last = isRecord(type) ? bareType(type)!.list('elements').at(-1)?.node('baseType') : undefined;
  return bareType(last)?.word('tag') === 'DW_TAG_array_type' && bytesIn(last) === 0;
}

function floatOf(bits: bigint, size: number): StateValue {
  const view = new DataView(new ArrayBuffer(8));
  view.setBigUint64(0, BigInt.asUintN(64, bits), true);
  const value = size === 4 ? Number(view.getFloat32(0, true).toPrecision(7)) : view.getFloat64(0, true);
  return Number.isFinite(value) ? value : `${value}`;
}
