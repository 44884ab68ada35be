import { parseTest } from '../../dialects/parse-test.js';
import { enumerate } from '../../engine/enumerate.js';
import type { Execution } from '../../engine/execution.js';
import { annotationsOf } from '../../program/control-flow.js';
import type { Program, Thread } from '../../program/program.js';
import { InputError } from '../../source/input-error.js';
import { Source } from '../../source/source.js';
import { subjectOf, type Subject } from '../subject/prepare.js';
import { applyEdits } from './apply-edits.js';
import { pinReads, readingsOf, type Readings } from './pin-reads.js';
import type { Requirement } from './requirement.js';
import { loops, type Changes, type Editor } from './site.js';

export interface Trial {
  readonly counterexample?: { readonly problem: string; readonly readings: Readings };
  /** Why there may be a counterexample although none was found. */
  readonly incomplete: readonly string[];
  readonly notes?: readonly string[];
}

export class OutOfTime extends Error {}

/** Tries changes to a test. Each goes through the text, so what is checked is what the user gets. */
export class Trials {
  constructor(
    private readonly subject: Subject,
    private readonly editor: Editor,
    private readonly requirement: Requirement,
  ) {}

  /** Searches the changed test for something wrong. */
  run(changes: Changes): Trial {
    return this.search(this.subjectOf(changes));
  }

  /** The same under another model, on the test as it is. */
  runUnder(fitted: Subject['fitted']): Trial {
    return this.search({ ...this.subject, fitted });
  }

  /** Whether something still goes wrong with the reads of a counterexample. */
  survives(readings: Readings, changes: Changes): boolean {
    const { program, bounds, ...rest } = this.subjectOf(changes);
    const unroll = bounds.unroll ?? readings.unroll;
    const pinned = { ...rest, program: pinReads(program, readings), bounds: { ...bounds, unroll } };
    return this.search(pinned).counterexample !== undefined;
  }

  /**
   * What else a fence may be there to prevent: the model's flags and `undefined_unless` checks, by
   * name, and a deadlock. Absent if the search was cut.
   */
  hazards(changes: Changes): Set<string> | undefined {
    const { program, fitted, bounds } = this.subjectOf(changes);
    const hazards = new Set<string>();
    // A compiled program's requirement covers them all.
    if (program.procedures) return hazards;
    const mayWait = program.threads.some(loops);
    if (fitted.specialization.exact && fitted.specialization.remarks.length === 0 && !mayWait) return hazards;
    const visit = ({ remarks, ending }: Execution): void => {
      for (const { name } of remarks) hazards.add(name);
      if (ending === 'deadlock') hazards.add('a deadlock');
    };
    const { incomplete } = enumerate(program, fitted, bounds, () => ({ visit }));
    return incomplete.length === 0 ? hazards : undefined;
  }

  isValid(changes: Changes): boolean {
    this.checkTime();
    try {
      this.subjectOf(changes);
      return true;
    } catch (error) {
      if (error instanceof InputError && error.kind !== 'limit') return false;
      throw error;
    }
  }

  /** The threads that run the changed text. */
  threadsOf(changes: Changes): number[] {
    const { threads, procedures } = this.subject.written;
    if (procedures) return [-1];
    const orders = ({ code }: Thread): string => JSON.stringify(code.flatMap(annotationsOf));
    return this.parse(changes).threads.flatMap((thread, i) =>
      orders(thread) === orders(threads[i]) ? [] : i,
    );
  }

  readonly checkTime = (): void => {
    if (performance.now() > (this.subject.bounds.deadline ?? Infinity)) throw new OutOfTime();
  };

  subjectOf(changes: Changes): Subject {
    const { subject } = this;
    return changes.size === 0 ? subject : subjectOf(this.parse(changes), subject.model, subject.bounds);
  }

  private search({ program, fitted, bounds }: Subject): Trial {
    this.checkTime();
    const { requirement } = this;
    let counterexample: Trial['counterexample'];
    const visit = (execution: Execution): boolean => {
      const problem = requirement.problemOf(execution);
      if (problem !== undefined) counterexample = { problem, readings: readingsOf(execution) };
      return problem !== undefined;
    };
    const { incomplete, notes } = enumerate(program, fitted, { ...bounds, goal: requirement.goal }, () => ({
      visit,
    }));
    return counterexample ? { counterexample, incomplete: [], notes } : { incomplete, notes };
  }

  private parse(changes: Changes): Program {
    if (this.editor.apply) return this.editor.apply(changes);
    const { written, model } = this.subject;
    const { file, text } = written.source;
    const source = new Source(file, applyEdits(text, this.editor.edits(changes)));
    return parseTest(source, { macros: model.macros, variants: model.text.variants });
  }
}
