import { placeName } from '../../analysis/compiled/call-stack.js';
import type { Counterexample, Trace } from '../../analysis/results.js';
import { witnessDot, witnessSvg, type PictureOptions } from './draw-witness.js';

type Drawn = Trace & Partial<Pick<Counterexample, 'waiting'>>;

/** A race or a counterexample in DOT. Events have the step numbers of its trace. */
export const traceDot = (trace: Drawn, title: string): string =>
  witnessDot(trace.witness, optionsOf(trace, title));

/** The same as SVG. */
export const traceSvg = (trace: Drawn, title: string): Promise<string> =>
  witnessSvg(trace.witness, optionsOf(trace, title));

function optionsOf({ trace, reordered, stale, waiting = [] }: Drawn, title: string): PictureOptions {
  return {
    title,
    steps: trace,
    remarks: [
      ...reordered.map(({ earlier, later }) => ({
        from: earlier,
        to: later,
        relation: 'po',
        remark: 'reordered',
      })),
      ...stale.map(({ read, write }) => ({ from: read, to: write, relation: 'fr', remark: 'seen late' })),
    ],
    notes: waiting.map((each) => ({ thread: each.thread, text: `waits for ever at ${placeName(each)}` })),
  };
}
