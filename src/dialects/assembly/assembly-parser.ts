import type { Program } from '../../program/program.js';
import { maySplitAccesses } from '../../program/sizes.js';
import { address, INT64 } from '../../program/value.js';
import { errorAt } from '../../source/input-error.js';
import type { Source, Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import type { Architecture } from '../architecture.js';
import { readHead, type Head } from '../litmus/head.js';
import { Memory } from '../litmus/memory.js';
import { observe, type ObservedRegister } from '../litmus/observe.js';
import { placed } from '../litmus/piece.js';
import type { Literal } from '../litmus/place.js';
import { readTail } from '../litmus/tail.js';
import { orUnmodelled } from '../litmus/unmodelled.js';
import { AssemblyThread, type AssemblyTest, type Findings } from './assembly-thread.js';
import type { Addressed } from './jumps.js';
import { RegisterNames } from './register-file.js';
import { StatementReader, type KnownStatement } from './statement-reader.js';
import type { Column } from './statement.js';
import { readThreadTable } from './thread-table.js';
import { trueCause } from './unmodelled.js';
import { BYTEWISE, refuseVariants } from './variants.js';

interface AssemblyOptions {
  readonly variants?: readonly string[];
}

const readers = new Map<Architecture, StatementReader>();

/** An architecture's tables are built for its first test, so that no run pays for those of the others. */
export function readerOf(architecture: Architecture): StatementReader {
  const { name, word, load } = architecture;
  const reader = readers.get(architecture) ?? new StatementReader({ architecture: name, word, ...load() });
  readers.set(architecture, reader);
  return reader;
}

export function parseAssembly(architecture: Architecture, source: Source, options: AssemblyOptions): Program {
  const reader = readerOf(architecture);
  const { isa } = reader;
  const head = readHead(source);
  refuseVariants(source, head, options.variants);
  const { columns, end } = readThreadTable(source, head.end, reader);
  const memory = new Memory(source, isa.word, head.entries, isa.word === 64);
  const names = new RegisterNames(source, isa, memory, columns.length);
  for (const entry of head.entries) names.declare(entry);
  const isBytewise = [head.variant?.names, options.variants].some((names) => names?.includes(BYTEWISE));
  const mixedSizes = architecture.mixedSizes && {
    ...architecture.mixedSizes,
    ...(isBytewise && { splitsMisaligned: true }),
  };
  const test = { source, isa, memory, names, columns, mixedSizes };
  const addressed = initialLabels(test, head);
  const threads = columns.map((_, thread) => lowerThread(test, thread, addressed));
  const tail = readTail(source, end);
  const isMixed = (): boolean =>
    maySplitAccesses({
      mixedSizes,
      objects: memory.objects,
      threads: threads.map(({ builder }) => builder.build()),
    });
  const untyped = mixedSizes?.showsWholeRegisters && isMixed() ? INT64 : undefined;
  const register = (thread: number, text: string, span: Span): ObservedRegister => {
    const name = names.at(text, span.start);
    const shown = tail.locations.find((location) => location.span === span)?.type;
    const type = shown?.name ? memory.integerType(shown) : names.declared[thread].get(name.index)?.type;
    return {
      name: name.name,
      register: threads[thread].registers.of(name),
      type: type && type.bits > memory.word ? { bits: memory.word, signed: type.signed } : (type ?? untyped),
      rank: name.index,
    };
  };
  const isLabel = (thread: number, name: string): boolean => !!columns[thread]?.labels.has(name);
  const scope = { memory, threads: columns.length, register, isLabel };
  const observed = orUnmodelled(source, end, source.text.slice(end), () => observe(source, tail, scope));
  refusePageTables(source, memory);
  return {
    name: head.name,
    dialect: architecture.name,
    source,
    objects: memory.objects,
    mixedSizes,
    threads: threads.map(({ builder, registers }) => ({
      ...builder.build(),
      registerNames: registers.names,
    })),
    ...observed,
  };
}

/** To herd7, `pte_x` is the page-table entry of `x`, and `phy_x` its physical address. */
function refusePageTables(source: Source, memory: Memory): void {
  for (const { name, span } of memory.objects) {
    const owner = /^(?:pte|phy)_(.+)/.exec(name)?.[1];
    if (owner !== undefined && memory.find(owner) !== undefined)
      throw errorAt(source, span.start, 'unsupported', `'${name}': virtual memory is not modelled`);
  }
}

interface Test extends AssemblyTest {
  readonly isa: StatementReader['isa'];
  readonly columns: readonly Column<KnownStatement>[];
}

/** Lowers the thread again if it turns out to read more flags, or to jump to more places. */
function lowerThread(test: Test, thread: number, addressed: Addressed): AssemblyThread {
  const findings: Findings = {
    flagsRead: new Set([test.isa.usualFlag ?? '']),
    addressed: new Map(addressed),
    indirect: false,
    unlabelled: false,
  };
  const size = (): number =>
    findings.flagsRead.size + findings.addressed.size + +findings.indirect + +findings.unlabelled;
  for (;;) {
    const known = size();
    const lowered = new AssemblyThread(test, thread, findings);
    lowerColumns(test, lowered);
    if (size() === known) return lowered;
  }
}

function lowerColumns({ source, isa, columns }: Test, thread: AssemblyThread): void {
  const { jumps } = thread;
  for (const column of jumps.reached) {
    const { steps } = columns[column];
    steps.forEach((step, index) => {
      jumps.arrive({ column, index });
      thread.begin(step);
      try {
        step.statement.definition(thread);
        thread.operands.finish();
      } catch (error) {
        throw placed(trueCause(error, step.statement.text, isa.unmodelled), source, step.span.start);
      }
    });
    jumps.arrive({ column, index: steps.length });
    if (jumps.reached.length > 1) jumps.exit();
  }
  thread.builder.place(jumps.end);
}

/** The labels whose addresses the initial state gives to registers or variables. */
function initialLabels({ source, memory, columns }: AssemblyTest, head: Head): Addressed {
  const addressed: Addressed = new Map();
  const visit = (literal: Literal | undefined, span: Span): void => {
    if (literal?.kind === 'array') literal.cells.forEach((cell) => visit(cell, span));
    if (literal?.kind !== 'register' || literal.thread === undefined) return;
    const { thread: column, name } = literal;
    const index = columns[column]?.labels.get(name);
    if (index === undefined) {
      const hint = didYouMean(name, columns[column]?.labels.keys() ?? []);
      throw errorAt(source, span.start, 'invalid', `P${column} has no label '${name}'${hint}`);
    }
    const value = address(memory.label(column, name, span));
    addressed.set(`${column}:${name}`, { column, index, value });
  };
  for (const { value, span } of head.entries) visit(value, span);
  return addressed;
}
