import type { Failure } from '../../report/result-record.js';
import { element, type Content } from '../dom.js';
import type { LiveAnswer } from '../live-answer.js';
import type { Kind } from '../protocol.js';
import type { Workspace } from '../workspace.js';

export type Progress = Pick<LiveAnswer<Kind>, 'phase' | 'failure' | 'faults' | 'stop' | 'resume' | 'forget'>;

/** What one tab shows. */
export interface Panel {
  readonly title: string;
  readonly content: Content;
  readonly answers: readonly Progress[];
  /** Called for each change while the tab is in view. */
  update(workspace: Workspace): void;
  /** The lines of the program to highlight. */
  lines?(): readonly number[] | undefined;
  /** Errors to mark that are part of an answer. */
  failures?(): readonly Failure[] | undefined;
}

/** The question that a tab answers, and its settings. */
export const introduction = (question: string, ...controls: HTMLElement[]): Content => [
  element('p', { class: 'question' }, question),
  controls.length > 0 && element('div', { class: 'controls' }, controls),
];
