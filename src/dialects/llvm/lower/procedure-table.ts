import {
  indexInRegion,
  offsetOf,
  PROCEDURE_REGION,
  procedureAddress,
  regionOf,
} from '../../../program/address-space.js';
import { constant, type Expression } from '../../../program/expression.js';
import type { Instruction } from '../../../program/instruction.js';
import type { Procedure } from '../../../program/program.js';
import { errorAt } from '../../../source/input-error.js';
import { LIMITS } from '../../../source/limits.js';
import type { CompiledSource } from '../debug/compiled-source.js';
import { numberIn } from '../flow/algebra.js';
import { sizeOf, type FlowGraph } from '../flow/graph.js';
import { inlineCalls } from '../flow/inline.js';
import { layOut } from '../flow/lay-out.js';
import { simplify } from '../flow/simplify.js';
import { IR_LIMITS } from '../ir-limits.js';
import type { Global, Module } from '../ir/module.js';
import { isReplaced, routineNamed } from '../runtime/library.js';
import { buildRoutine, type Routine } from '../runtime/routine.js';
import { CLOCK } from '../runtime/standard.js';
import { notModelled } from './calls.js';
import { readableName } from './demangle.js';
import type { ProgramContext } from './function-context.js';
import { isDefined, Linker } from './linker.js';
import { lowerFunction } from './lower-function.js';
import { Unsupported } from './values.js';

/** Procedures of up to so many instructions are inlined. */
const SMALL = 100;
/** The same for one of the modelled library, or one whose memory orders or waits its caller must see. */
const WORTH_INLINING = 600;
/** The same for a wait on a condition. The loop around it is a spin only if both are in one procedure. */
const LARGEST_WAIT = 4000;
/** How far calls are followed to inline them. */
const DEEPEST_CALL = 200;

interface Entry {
  readonly name: string;
  /** Absent for a routine of the modelled library. */
  readonly global: Global | undefined;
  graph?: FlowGraph;
  isInlined?: boolean;
  isBeingLowered?: boolean;
  /** Something other than a call that is inlined may lead to it. */
  isNeeded?: boolean;
}

/** The program's procedures. Each is lowered when it is first needed, after those that it calls. */
export class ProcedureTable implements ProgramContext {
  readonly linker: Linker;
  readonly isX86: boolean;
  private readonly entries: Entry[] = [];
  private readonly indices = new Map<Global | string, number>();
  private readonly needed: Entry[] = [];
  private depth = 0;
  private size = 0;

  constructor(
    modules: readonly Module[],
    readonly source: CompiledSource,
  ) {
    this.isX86 = modules[0].triple.startsWith('x86');
    this.linker = new Linker(modules, source, (global) => {
      if (global.linkage === 'optional' && !routineNamed(global.name)) return constant(0);
      const address = this.callee(global);
      this.need(address);
      return address;
    });
  }

  /** The library's own copy of a function gives way to its model, and so does its code for output. */
  isFromLibrary(global: Global): boolean {
    const { name, linkage } = global;
    if (!isDefined(global) || name === 'assume_abort_if_not') return true;
    return linkage === 'inline' ? routineNamed(name) !== undefined : linkage === 'weak' && isReplaced(name);
  }

  callee(global: Global): Expression {
    return this.isFromLibrary(global) ? this.routine(global.name) : this.addressOf(global.name, global);
  }

  routine(name: string): Expression {
    return this.addressOf(name, undefined);
  }

  object(name: string, size: number, threadLocal: boolean): number {
    return this.linker.libraryObject(name, size, threadLocal);
  }

  declared(name: string): ReturnType<ProgramContext['declared']> {
    const global = this.linker.find(name);
    return global && this.linker.addressOf(name, global.module);
  }

  mentions(...names: string[]): boolean {
    return names.some((name) => this.linker.find(name));
  }

  /** The code of a routine that no call leads to, with all the procedures that it can reach. */
  build(start: Routine): { entry: FlowGraph; procedures: Procedure[] } {
    const entry = buildRoutine(start, this, this.source.spanOf({ routine: '' }));
    this.optimize(entry);
    this.needAllIn(entry);
    for (let next; this.linker.fillObjects(), (next = this.needed.pop());) this.needAllIn(this.graphOf(next));
    const procedures = this.entries.map(({ name, graph, isNeeded }) => ({
      name: readableName(name.trim()),
      ...(isNeeded ? layOut(graph!) : { code: [], registers: [] }),
    }));
    return { entry, procedures };
  }

  private addressOf(name: string, global: Global | undefined): Expression {
    const key = global ?? name;
    if (!this.indices.has(key)) this.indices.set(key, this.entries.push({ name, global }) - 1);
    return constant(procedureAddress(this.indices.get(key)!));
  }

  private entryAt(callee: Expression): Entry | undefined {
    const address = numberIn(callee);
    const isProcedure =
      address !== undefined && regionOf(address) === PROCEDURE_REGION && offsetOf(address) === 0;
    return isProcedure ? this.entries[indexInRegion(address)] : undefined;
  }

  private need(address: Expression): void {
    const entry = this.entryAt(address);
    if (!entry || entry.isNeeded) return;
    entry.isNeeded = true;
    this.needed.push(entry);
  }

  private needAllIn({ blocks }: FlowGraph): void {
    for (const { code } of blocks)
      for (const instruction of code) if ('callee' in instruction) this.need(instruction.callee);
  }

  private graphOf(entry: Entry): FlowGraph {
    if (entry.graph) return entry.graph;
    const { name, global } = entry;
    const { graph, canInline } = this.lower(entry);
    entry.isBeingLowered = true;
    this.optimize(graph);
    const size = sizeOf(graph);
    if ((this.size += size) > IR_LIMITS.instructions || size > LIMITS.instructions / 4) {
      const message =
        size > LIMITS.instructions / 4
          ? `'${readableName(name)}' has over ${LIMITS.instructions / 4} instructions`
          : `the program has over ${IR_LIMITS.instructions} instructions`;
      throw errorAt(this.source, graph.blocks[0].span.start, 'limit', message);
    }
    const isWorthMore = (): boolean => !global || graph.blocks.some(({ code }) => code.some(matters));
    entry.isInlined =
      canInline &&
      (size <= SMALL ||
        (size <= WORTH_INLINING && isWorthMore()) ||
        (size <= LARGEST_WAIT && waitsOnce(graph)));
    entry.isBeingLowered = false;
    return (entry.graph = graph);
  }

  private lower({ name, global }: Entry): { graph: FlowGraph; canInline: boolean } {
    let routine = global ? undefined : routineNamed(name);
    try {
      if (global) return lowerFunction(global, this);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      routine = (code) => code.refuse(error.message);
    }
    routine ??= (code) => code.refuse(notModelled(name));
    return {
      graph: buildRoutine(routine, this, this.source.spanOf({ routine: readableName(name.trim()) })),
      canInline: name !== CLOCK,
    };
  }

  private optimize(graph: FlowGraph): void {
    this.depth++;
    inlineCalls(graph, {
      bodyFor: ({ callee }) => {
        const entry = this.entryAt(callee);
        if (!entry || entry.isBeingLowered || (!entry.graph && this.depth > DEEPEST_CALL)) return undefined;
        const body = this.graphOf(entry);
        return entry.isInlined ? body : undefined;
      },
      within: (inner, call) => this.source.within(inner, call),
    });
    this.depth--;
    // A reading of the clock doubles the search, and many only go to a time-out or a message.
    simplify(graph, (callee) => this.entryAt(callee)?.name === CLOCK);
  }
}

/** It begins by giving back its caller's lock, and not in a loop of its own. */
function waitsOnce({ blocks }: FlowGraph): boolean {
  const holdsOf = (instruction: Instruction): number =>
    'holds' in instruction ? (instruction.holds ?? 0) : 0;
  const at = blocks.findIndex(({ code }) => code.some(holdsOf));
  return (
    at >= 0 &&
    holdsOf(blocks[at].code.find(holdsOf)!) < 0 &&
    blocks.slice(at).every(({ next }) => next.every(({ index }) => index > at))
  );
}

const matters = (instruction: Instruction): boolean =>
  instruction.op === 'update' || ('holds' in instruction && !!instruction.holds);
