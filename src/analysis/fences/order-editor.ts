// The memory orders that a C or C++ program writes. They are changed in its instructions, and never in its files.
import type { CompiledSource, SourceFrame } from '../../dialects/llvm/debug/compiled-source.js';
import {
  acquires,
  fenceOfOrder,
  readOrder,
  releases,
  writeOrder,
  type MemoryOrder,
} from '../../program/annotation.js';
import { bodiesOf } from '../../program/control-flow.js';
import type { Instruction } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';
import { rewrite } from '../../program/rewrite.js';
import type { OrderedOperation } from './fences-result.js';
import { ACQ_REL, ACQUIRE, covers, RELEASE, type Kind } from './menu.js';
import type { Changes, Editor, Site } from './site.js';

const RELAXED: Kind = { name: 'relaxed', strength: 0, weight: 0 };
const SEQ_CST: Kind = { name: 'seq_cst', strength: 7, weight: 3 };

/** The orders that each operation can have, the lightest first. `failure` is a compare-and-swap's second order. */
const ORDERS = {
  load: [RELAXED, ACQUIRE, SEQ_CST],
  store: [RELAXED, RELEASE, SEQ_CST],
  update: [RELAXED, ACQUIRE, RELEASE, ACQ_REL, SEQ_CST],
  failure: [RELAXED, ACQUIRE, SEQ_CST],
  fence: [RELAXED, ACQUIRE, RELEASE, ACQ_REL, SEQ_CST],
};

const ATOMIC_HEADER = /[\\/](?:atomic|atomic_base\.h|stdatomic\.h)$/;

export function orderEditor(program: Program, source: CompiledSource): Editor {
  // Inlining makes many instructions of one piece of source, and they change together.
  const sites = new Map<string, Site>();
  const sitesOf = new Map<Instruction, Site[]>();
  for (const instruction of bodiesOf(program).flatMap(({ code }) => code)) {
    const orders = ordersOf(instruction);
    const place = orders.length > 0 && writerOf(source.framesAt(instruction.span.start));
    if (!place) continue;
    const found = orders.map(([operation, order]) => {
      const key = `${place.file} ${place.line} ${place.column} ${operation} ${order}`;
      if (!sites.has(key)) sites.set(key, newSite(instruction.span.start, operation, order));
      return sites.get(key)!;
    });
    sitesOf.set(instruction, found);
  }
  const apply = (changes: Changes): Program =>
    rewrite(program, (instruction, builder) => {
      let changed: Instruction | undefined = instruction;
      for (const site of sitesOf.get(instruction) ?? []) {
        const kinds = changes.get(site);
        if (kinds) changed = withOrder(changed!, site.operation!, (kinds[0] ?? RELAXED).name as MemoryOrder);
      }
      if (changed) builder.emit(changed);
    });
  const lineOf = ({ at }: Site): number => source.position(at).line;
  return { sites: [...sites.values()].sort((a, b) => lineOf(a) - lineOf(b)), edits: () => [], apply };
}

/** The user's code that chose the order. Nothing for an access inside a mutex or a `shared_ptr`. */
function writerOf(frames: readonly SourceFrame[]): SourceFrame | undefined {
  const frame = frames.find(({ isLibrary, file }) => !isLibrary || !ATOMIC_HEADER.test(file));
  return frame?.isLibrary ? undefined : frame;
}

function ordersOf(instruction: Instruction): [OrderedOperation, MemoryOrder][] {
  if (instruction.op === 'update') {
    const { read, write, conditional } = instruction;
    const both = read.order === 'acquire' && releases(write.order);
    const order = both ? 'acq_rel' : acquires(read.order) ? read.order : write.order;
    return conditional
      ? [
          ['update', order],
          ['failure', conditional.failure.order],
        ]
      : [['update', order]];
  }
  if (instruction.op !== 'load' && instruction.op !== 'store' && instruction.op !== 'fence') return [];
  const { order } = instruction.annotation;
  return order === 'plain' ? [] : [[instruction.op, order]];
}

function newSite(at: number, operation: OrderedOperation, order: MemoryOrder): Site {
  const orders = ORDERS[operation];
  const kind = orders.find(({ name }) => name === order) ?? SEQ_CST;
  const stronger = orders.filter((other) => other !== kind && covers(other, kind.strength));
  // `relaxed` is tried first in any case, as the order that is left when the site's is dropped.
  const weaker = orders.filter(
    (other) => other !== kind && other !== RELAXED && covers(kind, other.strength),
  );
  return { at, operation, replaces: order, stronger, ...(kind !== RELAXED && { fence: { kind, weaker } }) };
}

function withOrder(
  instruction: Instruction,
  operation: OrderedOperation,
  order: MemoryOrder,
): Instruction | undefined {
  if (instruction.op === 'fence')
    return order === 'relaxed' ? undefined : { ...instruction, annotation: fenceOfOrder(order) };
  if (instruction.op !== 'update') return { ...instruction, annotation: { order, sets: [] } } as Instruction;
  if (operation === 'failure')
    return { ...instruction, conditional: { ...instruction.conditional!, failure: { order, sets: [] } } };
  return {
    ...instruction,
    read: { order: readOrder(order), sets: [] },
    write: { order: writeOrder(order), sets: [] },
  };
}
