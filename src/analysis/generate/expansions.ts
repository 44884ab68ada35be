import type { AccessForm, Step } from '../../dialects/test-writer.js';
import type { LoadedModel } from '../../models/model.js';
import { ORDER_SETS, type Annotation } from '../../program/annotation.js';
import type { Program } from '../../program/program.js';
import { prepare, type Subject } from '../subject/prepare.js';
import { firstForm, type Vocabulary } from './vocabulary.js';

/** An event that a fence or an access of a test makes. */
export interface ExpandedEvent {
  /** Events that the options of one choice make in the same role, such as `read` or `after 0`, share a place. */
  readonly role: string;
  readonly sets: readonly string[];
  /** Equal for the events of one instruction. */
  readonly instance: number;
  /** The relation that leads to this write from the read before it. */
  readonly pairedBy?: 'amo' | 'lxsx';
}

/**
 * The events that a model sees for each fence and each form of access. They are read off small
 * tests that go through the real parser and the real mapping, so neither is described twice.
 */
export class Expansions {
  readonly forms = new Map<AccessForm, readonly ExpandedEvent[]>();
  readonly fences = new Map<string | undefined, readonly ExpandedEvent[]>([[undefined, []]]);
  private readonly pairs = new Map<string, string[]>();

  constructor({ writer, forms, fences }: Vocabulary, model: LoadedModel) {
    const prepared = (step: Pick<Step, 'form' | 'fence'>): Subject => {
      const threads = [[{ ...step, location: 'x', seen: 0, written: 1 }]];
      const text = writer.write({ name: 'generated', comments: [], locations: ['x'], threads, finals: [] });
      return prepare(text, { model, file: 'a generated test' });
    };
    for (const form of forms) this.forms.set(form, eventsOf(prepared({ form }).program));
    const form = firstForm(forms, 'read');
    for (const fence of fences) {
      const { written, program } = prepared({ form, fence });
      this.fences.set(fence, eventsOf(program).slice(0, -this.forms.get(form)!.length));
      this.pairs.set(
        fence,
        eventsOf(written)[0].sets.filter((set) => set.startsWith('F.')),
      );
    }
  }

  /** The pairs of accesses that a fence orders, as it is written. A mapping may make it stronger. */
  pairsOf(fence: string): string[] {
    return this.pairs.get(fence)!;
  }

  /** The base sets that may have members. */
  get sets(): Set<string> {
    return new Set([...this.forms.values(), ...this.fences.values()].flat().flatMap(({ sets }) => sets));
  }
}

function eventsOf({ threads: [{ code }] }: Program): ExpandedEvent[] {
  const events: ExpandedEvent[] = [];
  let side = 'before';
  for (const instruction of code) {
    const add = (
      role: string,
      kinds: string[],
      { order, sets }: Annotation,
      pairedBy?: 'amo' | 'lxsx',
    ): void => {
      events.push({
        role,
        sets: [...kinds, ORDER_SETS[order], ...sets],
        instance: instruction.span.start,
        pairedBy,
      });
      if (!kinds.includes('F')) side = 'after';
    };
    if (instruction.op === 'fence')
      add(
        `${side} ${events.filter(({ role }) => role.startsWith(side)).length}`,
        ['F'],
        instruction.annotation,
      );
    else if (instruction.op === 'load') add('read', ['R'], instruction.annotation);
    else if (instruction.op === 'store') add('write', ['W'], instruction.annotation);
    else if (instruction.op === 'storeConditional') add('write', ['W'], instruction.annotation, 'lxsx');
    else if (instruction.op !== 'update') continue;
    else if (instruction.fused) add('write', ['R', 'W', 'RMW'], instruction.fused);
    else {
      add('read', ['R'], instruction.read);
      add('write', ['W'], instruction.write, 'amo');
    }
  }
  return events;
}
