import type { Observable, Program, Thread } from '../../program/program.js';
import { ThreadBuilder } from '../../program/thread-builder.js';
import { convert } from '../../program/value.js';
import { errorAt } from '../../source/input-error.js';
import type { Source, Span } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import { readHead, type Head } from '../litmus/head.js';
import { observe, type ObservedRegister } from '../litmus/observe.js';
import { readTail } from '../litmus/tail.js';
import { CMemory, declaredCType, zeroFilled } from './c-memory.js';
import { INT, integerTypeOf, type CType } from './c-type.js';
import { macrosOf } from './macros.js';
import { readFunctions, type ThreadFunction } from './read-functions.js';
import { ThreadLowering, type Library } from './thread-lowering.js';
import { Usage, Variables } from './variables.js';

export interface COptions {
  readonly macros?: Source;
  readonly variants?: readonly string[];
}

/** C11's, not the kernel's `atomic_t`, at the start of a declaration. */
const ATOMIC_TYPE = /^[\w\s]*?\b(?:_Atomic|atomic_(?!t\b|long_t\b)\w+)\s+\w/;

/** Reads a C11 or Linux-kernel litmus test. */
export function parseC(source: Source, options: COptions): Program {
  const head = readHead(source);
  const library = {
    macros: options.macros && macrosOf(options.macros),
    lkmmv2: isLkmmv2(source, head, options),
  };
  const { functions, end } = readFunctions(source, head.end);
  const test = new CTest(source, head, library, functions);
  const lowered = functions.map((_, thread) => test.lower(thread));
  const { memory } = test;
  const tail = readTail(source, end);
  const cells = new Map<string, number>();
  const register = (thread: number, name: string, span: Span): ObservedRegister => {
    const { variables } = lowered[thread];
    const { byName } = variables;
    // Public tests list registers that do not exist, which herd7 shows as 0. That decides no verdict.
    const onlyListed = tail.locations.some((location) => location.span === span);
    const variable = byName.get(name) ?? (onlyListed ? variables.declare(name, INT) : undefined);
    if (!variable || (variable.kind === 'memory' && variable.array)) {
      const message = variable
        ? `'${name}' is an array`
        : `P${thread} has no variable '${name}'${didYouMean(name, byName.keys())}`;
      throw errorAt(source, span.start, 'invalid', message);
    }
    if (variable.kind === 'memory') cells.set(`${thread}:${name}`, variable.object);
    return {
      name,
      register: variable.kind === 'register' ? variable.register : 0,
      type: integerTypeOf(variable.type),
    };
  };
  const isConstant = (name: string): boolean => memory.isConstant(name);
  const observed = observe(source, tail, { memory, threads: functions.length, register, isConstant });
  // A local whose address is taken lives in memory.
  const observables = observed.observables.map((observable): Observable => {
    const { name, listed, type } = observable;
    const object = cells.get(name);
    return object === undefined ? observable : { kind: 'cell', name, listed, type, object, index: 0 };
  });
  return {
    name: head.name,
    dialect: lowered.some((thread) => thread.usesKernelPrimitives) ? 'kernel' : 'C',
    source,
    objects: memory.finished(),
    threads: lowered.map(({ builder }): Thread => builder.build()),
    ...observed,
    observables,
  };
}

function isLkmmv2(source: Source, { variant }: Head, options: COptions): boolean {
  const chosen = options.variants?.includes('lkmmv2') ?? false;
  const other = variant?.names.find((name) => name.toLowerCase() !== (chosen ? 'lkmmv2' : 'lkmmv1'));
  if (variant && other) {
    const advice = /^lkmmv/i.test(other) ? ' in a test, unless the model has it too' : '';
    throw errorAt(source, variant.start, 'unsupported', `the variant '${other}' is not supported${advice}`);
  }
  return chosen;
}

class CTest {
  readonly memory: CMemory;
  private readonly shared = new Map<string, CType>();

  constructor(
    private readonly source: Source,
    private readonly head: Head,
    private readonly library: Library,
    private readonly functions: readonly ThreadFunction[],
  ) {
    this.memory = new CMemory(source, 64, head.entries.map(zeroFilled));
    const typed = new Set<string>();
    for (const { place, type, span } of head.entries) {
      if (place.kind === 'register') {
        if ((place.thread ?? Infinity) < functions.length) continue;
        throw errorAt(
          source,
          span.start,
          'invalid',
          `there is no thread ${place.thread ?? `for '${place.name}'`}`,
        );
      }
      const atomic = !type.pointer && ATOMIC_TYPE.test(source.slice(span));
      if (!typed.has(place.name)) this.shared.set(place.name, { ...declaredCType(type), atomic });
      if (type.name !== '' || type.pointer) typed.add(place.name);
    }
    for (const { parameters, span } of functions) {
      for (const { name, type, at } of parameters) {
        const object = this.memory.object(name, {
          start: span.start + at,
          end: span.start + at + name.length,
        });
        if (!typed.has(name)) this.memory.adoptType(object, type);
      }
    }
  }

  /** Lowers the thread again if it turns out to assign a parameter or take a local's address. */
  lower(thread: number): ThreadLowering {
    const usage = new Usage();
    for (;;) {
      const known = usage.size;
      const lowering = this.lowerOnce(thread, usage);
      if (usage.size === known) return lowering;
    }
  }

  private lowerOnce(thread: number, usage: Usage): ThreadLowering {
    const { source, memory } = this;
    const { parameters, span, body } = this.functions[thread];
    const builder = new ThreadBuilder(source);
    builder.span = span;
    const variables = new Variables(thread, builder, memory, this.shared, usage);
    for (const entry of this.head.entries) {
      const { place, value } = entry;
      if (place.kind !== 'register' || place.thread !== thread) continue;
      if (!value && variables.byName.has(place.name)) continue;
      const type = declaredCType(entry.type);
      variables.initial(
        place.name,
        type,
        value ? convert(memory.value(value, entry.span), integerTypeOf(type)) : 0,
      );
    }
    for (const { name, type } of parameters) variables.parameter(name, type, memory.object(name, span));
    const lowering = new ThreadLowering(source, builder, variables, this.library);
    lowering.flow.routine(() => lowering.statement(body));
    return lowering;
  }
}
