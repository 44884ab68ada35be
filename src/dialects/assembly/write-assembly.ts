import { InputError } from '../../source/input-error.js';
import { herdComment, herdCondition, type Step, type TestPlan, type TestWriter } from '../test-writer.js';

/** What an instruction set needs to write one access. */
export interface AccessText extends Step {
  /** The register that holds the address. */
  readonly address: string;
  /** The register that holds `operand`, in a write or an update. */
  readonly value: string;
  /** The register for what it reads, if it has one. */
  readonly result: string;
  /** For an address or a data dependency, the register that was set to 0 from the earlier read. */
  readonly zero: string | undefined;
  /** Takes a register that must end with this value, such as the status of a store-conditional. */
  expect(value: number): string;
  label(): string;
}

/** The few instructions that generated tests are made of. Registers are named as the condition names them. */
export interface AssemblySyntax {
  /** Those that a test may use. */
  readonly registers: readonly string[];
  /** Accesses name their variable and their constant, so `access` must use `zero` itself. */
  readonly direct?: boolean;
  /** What an access must be given to write `written`, if it is not that value. */
  operand?(step: Step): number;
  /** Sets a register to 0 in a way that depends on another. */
  zero?(target: string, from: string): readonly string[];
  /** The same, through the condition of a conditional move. */
  pickZero?(target: string, from: string): readonly string[];
  /** Sets a register to a constant, added to a register that holds 0 if one is given. */
  constant?(target: string, value: number, zero?: string): readonly string[];
  /** Adds an address to a register that holds 0. */
  offset?(zero: string, address: string): readonly string[];
  /** A branch that tests a register. */
  branch?(register: string, label: string): readonly string[];
  access(access: AccessText): readonly string[];
}

/** A writer of tests that are headed with this word. */
export function assemblyWriter(
  header: string,
  vocabulary: Omit<TestWriter, 'write'>,
  syntax: AssemblySyntax,
): TestWriter {
  return {
    ...vocabulary,
    write(plan) {
      const threads = plan.threads.map((steps, thread) => writeThread(steps, thread, vocabulary, syntax));
      const values = plan.initials?.map(([location, value]) => `${location}=${value};`).join(' ');
      const initial = [values, ...threads.map(({ addresses }) => addresses)].flatMap((line) =>
        line ? `  ${line}\n` : [],
      );
      return [
        `${header} ${plan.name}\n\n${herdComment(plan)}${initial.length > 0 ? `{\n${initial.join('')}}` : '{}'}\n`,
        table(threads.map(({ code }, thread) => [`P${thread}`, ...code])),
        herdCondition(
          threads.flatMap(({ expected }) => expected),
          plan,
        ),
      ].join('\n');
    },
  };
}

function writeThread(
  steps: TestPlan['threads'][number],
  thread: number,
  { fences }: Pick<TestWriter, 'fences'>,
  syntax: AssemblySyntax,
): { addresses: string; code: string[]; expected: string[] } {
  const [code, expected]: string[][] = [[], []];
  const [addresses, scratches] = [new Map<string, string>(), new Map<string, string>()];
  let [used, labels] = [0, 0];
  function fresh(): string {
    if (used < syntax.registers.length) return syntax.registers[used++];
    throw new InputError(
      'limit',
      `a thread of this test needs more than the ${used} registers that there are`,
    );
  }
  const kept = (registers: Map<string, string>, key: string): string =>
    registers.get(key) ?? registers.set(key, fresh()).get(key)!;
  const label = (): string => `L${thread}_${labels++}`;
  function expect(value: number): string {
    const register = fresh();
    expected.push(`${thread}:${register}=${value}`);
    return register;
  }

  const results: string[] = [];
  for (const step of steps) {
    const { form, fence, dependency } = step;
    const from = dependency && results[dependency.from];
    const dependentZero = (): string => {
      const target = kept(scratches, 'zero');
      code.push(...(dependency!.picked ? syntax.pickZero!(target, from!) : syntax.zero!(target, from!)));
      return target;
    };
    if (dependency?.kind === 'ctrl') {
      const [tested, next] = [dependency.picked ? dependentZero() : from!, label()];
      code.push(...syntax.branch!(tested, next), `${next}:`);
    }
    if (fence !== undefined) code.push(fences[fence]);
    const result = form.kind === 'write' || form.noResult ? '' : expect(step.seen);
    results.push(result);
    let [address, value] = ['', ''];
    if (!syntax.direct) address = kept(addresses, step.location);
    const zero = dependency && dependency.kind !== 'ctrl' ? dependentZero() : undefined;
    if (!syntax.direct) {
      if (form.kind !== 'read') {
        value = kept(scratches, 'value');
        const operand = syntax.operand?.(step) ?? step.written;
        code.push(...syntax.constant!(value, operand, dependency?.kind === 'data' ? zero : undefined));
      }
      if (dependency?.kind === 'addr') {
        code.push(...syntax.offset!(zero!, address));
        address = zero!;
      }
    }
    code.push(...syntax.access({ ...step, address, value, result, zero, expect, label }));
  }
  const entries = [...addresses].map(([location, register]) => `${thread}:${register}=${location};`);
  return { addresses: entries.join(' '), code, expected };
}

function table(columns: readonly (readonly string[])[]): string {
  const widths = columns.map((cells) => Math.max(...cells.map((cell) => cell.length)));
  const height = Math.max(...columns.map((cells) => cells.length));
  const row = (line: number): string =>
    ` ${columns.map((cells, column) => (cells[line] ?? '').padEnd(widths[column])).join(' | ')} ;\n`;
  return Array.from({ length: height }, (_, line) => row(line)).join('');
}

/** The registers with a prefix and each number from `first` to `last`. */
export const numbered = (prefix: string, first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, i) => `${prefix}${first + i}`);
