import type { InputErrorKind, InputLocation } from '../source/input-error.js';

export const EXIT = { ok: 0, failed: 1, badInput: 2, unknown: 3 } as const;

/** What became of one question. `failed` is a race, violation, deadlock or unmet expectation. */
export type Status = keyof typeof EXIT;

/** The version of result lines. It rises only when a field changes its meaning or goes. */
export const FORMAT_VERSION = 1;

/** Why a question has no answer: bad input, or a search that had to be stopped. */
export interface Failure {
  readonly kind: InputErrorKind | 'timeout' | 'memory' | 'crash';
  readonly message: string;
  readonly location?: InputLocation;
}

export const isBadInput = ({ kind }: Failure): boolean => !['timeout', 'memory', 'crash'].includes(kind);

/** What every result of a command has. */
export interface TestResult {
  readonly file: string;
  readonly test: string;
  readonly model?: string;
  readonly system?: string;
  readonly fairness?: boolean;
}

/** Where a result stands in a suite that was split. */
export interface ShardMark {
  readonly index: number;
  readonly count: number;
  /** The test's place among all of the suite's, from 0, and how many there are. */
  readonly position: number;
  readonly total: number;
  /** A fingerprint of the suite's file names, models and options. */
  readonly suite: string;
  /** How many results the test has, where that is more than one. */
  readonly results?: number;
}

/** Which part of one search a result is of. */
export interface PartMark {
  /** From 1. */
  readonly index: number;
  readonly count: number;
  /** A fingerprint of the test, the model and the options, on which all parts must agree. */
  readonly search: string;
}

/** One line of a result file: these fields, and those of the command's result or an `error`. */
export interface ResultRecord extends Omit<TestResult, 'test'> {
  readonly version: number;
  readonly command: string;
  readonly test?: string;
  /** Changes with the test's text, the model and the options. */
  readonly fingerprint?: string;
  /** How many lines answer this one question, where that is more than one. */
  readonly lines?: number;
  readonly shard?: ShardMark;
  readonly part?: PartMark;
  readonly error?: Failure;
}

/** What `verify --fairness` answers for, as tables and `Result:` comments name it. */
export const SC_WITH_FAIRNESS = 'sc+fairness';

/** The model or system that gave a result. */
export const subjectOf = (record: Omit<TestResult, 'test'>): string | undefined =>
  record.fairness ? SC_WITH_FAIRNESS : (record.system ?? record.model);
