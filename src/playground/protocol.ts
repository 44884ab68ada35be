// What the page asks of a worker, and what it hears back.
import type { Failure } from '../report/result-record.js';
import type { TmResult } from '../tm/results.js';
import type { Workspace } from './workspace.js';

type Asking<Field extends keyof Workspace> = Pick<Workspace, 'program' | 'cat' | 'timeout' | Field>;

export interface Questions {
  models: Asking<'unroll'>;
  explain: Asking<'unroll' | 'model'>;
  races: Asking<'unroll' | 'model' | 'sync'>;
  verify: Asking<'unroll' | 'model'>;
  transactions: Asking<'lineSize' | 'capacity'>;
  fences: Asking<'unroll' | 'model' | 'sc'>;
  distinguish: Pick<Workspace, 'cat' | 'timeout' | 'against' | 'accesses'>;
}

export interface Answers {
  models: ModelTable;
  explain: Report;
  races: Report;
  verify: Report;
  transactions: Simulation;
  fences: Repair;
  distinguish: Distinction;
}

export type Kind = keyof Questions;

export interface Request<K extends Kind = Kind> {
  readonly kind: K;
  readonly question: Questions[K];
}

/** Each answer replaces the one before it. A fault is to be marked in an editor, and ends nothing. */
export type Reply<K extends Kind = Kind> =
  | { readonly type: 'answer'; readonly answer: Answers[K] }
  | { readonly type: 'fault'; readonly failure: Failure }
  | { readonly type: 'end'; readonly failure?: Failure };

export interface StateList {
  readonly names: readonly string[];
  /** A marked state is one that the condition is about. Of a long list there are only some, the marked first. */
  readonly rows: readonly { values: readonly string[]; marked: boolean; remark: string }[];
  readonly total: number;
}

export interface ModelCell {
  readonly model: string;
  /** Absent while the search goes on. */
  readonly verdict?: string;
  /** Absent if the model gives the test no meaning. */
  readonly states?: StateList;
  /** The search left executions out, so there may be more states. */
  readonly partial?: boolean;
  /** Sentences that qualify the verdict. */
  readonly remarks: readonly string[];
  readonly failure?: Failure;
}

export interface ModelTable {
  readonly test: string;
  /** '' if there is none. */
  readonly condition: string;
  readonly defaultModel: string;
  readonly cells: readonly ModelCell[];
}

export interface Picture {
  readonly title: string;
  /** For a download, without an extension. */
  readonly name: string;
  /** Absent if the execution is too large to draw. */
  readonly svg?: string;
}

export interface Report {
  /** As the command line prints it, with its colours. */
  readonly text: string;
  readonly pictures: readonly Picture[];
  /** The lines of the program that it is about. */
  readonly lines: readonly number[];
}

export interface Repair extends Report {
  readonly diff: string;
  /** Absent if there is nothing to change. */
  readonly repaired?: string;
}

export interface Distinction {
  /** For each direction, a sentence, and the test with its explanation under each model if one was found. */
  readonly directions: readonly { sentence: string; program?: string; explanations: readonly Report[] }[];
  /** The lines that say which programs were searched. */
  readonly searched: readonly string[];
}

export interface SystemRow extends Omit<TmResult, 'states' | 'matching' | 'slaStates' | 'tscStates'> {
  readonly states: StateList;
}

/** The dialect, where that is one that the simulator does not run. */
export type Simulation = { readonly systems: readonly SystemRow[] } | { readonly dialect: string };
