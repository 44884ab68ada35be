import type { Failure } from '../report/result-record.js';
import { askWorker } from './ask-worker.js';
import { element, refill, type Content } from './dom.js';
import type { Answers, Kind, Questions, Reply } from './protocol.js';
import { failureView } from './views/failure-view.js';

/** How long typing must pause before work starts. */
const TYPING_PAUSE = 250;
const STOPPED = 'Stopped before there was an answer.';

/** Tells of every change in any answer's progress. */
export const progress = new EventTarget();

/** A part of the page that shows the answer to one question, and never shows an older one as current. */
export class LiveAnswer<K extends Kind> {
  readonly element = element('div', { class: 'answer' });
  phase: 'idle' | 'running' | 'stopped' | 'done' = 'idle';
  /** These are about the present question only. */
  answer: Answers[K] | undefined;
  failure: Failure | undefined;
  faults: Failure[] = [];
  private question: Questions[K] | undefined;
  private cancel = (): void => {};

  constructor(
    private readonly kind: K,
    private readonly view: (answer: Answers[K]) => Content,
  ) {}

  /** Does nothing if that is the question already. */
  ask(question: Questions[K]): void {
    const before = this.question;
    const fields = Object.keys(question) as (keyof Questions[K])[];
    const changed = fields.filter((field) => before?.[field] !== question[field]);
    if (before && changed.length === 0) return;
    const isTyping = before && changed.some((field) => field === 'program' || field === 'cat');
    this.start(question, isTyping ? TYPING_PAUSE : 0);
  }

  /** Drops the question. What is shown stays, as out of date, so that the page does not jump. */
  forget(): void {
    this.cancel();
    this.question = this.answer = this.failure = undefined;
    this.faults = [];
    this.phase = 'idle';
    this.setStale(true);
  }

  stop(): void {
    if (this.phase !== 'running') return;
    this.cancel();
    this.phase = 'stopped';
    this.show();
  }

  resume(): void {
    if (this.phase === 'stopped') this.start(this.question!, 0);
  }

  private start(question: Questions[K], delay: number): void {
    this.forget();
    this.question = question;
    this.phase = 'running';
    const timer = setTimeout(() => {
      this.cancel = askWorker({ kind: this.kind, question }, (reply) => this.hear(reply));
    }, delay);
    this.cancel = () => clearTimeout(timer);
    progress.dispatchEvent(new Event('change'));
  }

  private hear(reply: Reply<K>): void {
    if (reply.type === 'fault') return void this.faults.push(reply.failure);
    if (reply.type === 'answer') this.answer = reply.answer;
    else [this.phase, this.failure] = ['done', reply.failure];
    if (reply.type === 'answer' || reply.failure) this.show();
    else progress.dispatchEvent(new Event('change'));
  }

  private show(): void {
    const { answer, failure } = this;
    this.setStale(false);
    const content = answer ? this.view(answer) : !failure && element('p', { class: 'notice' }, STOPPED);
    // A view that has redrawn itself in place would lose the focus if it were moved.
    if (failure || content !== this.element.lastChild)
      refill(this.element, content, failure && failureView(failure));
    progress.dispatchEvent(new Event('change'));
  }

  private setStale(isStale: boolean): void {
    this.element.classList.toggle('stale', isStale);
    this.element.inert = isStale;
  }
}
