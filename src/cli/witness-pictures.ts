import type { Trace } from '../analysis/results.js';
import { printableName } from '../report/printable.js';
import type { TestResult } from '../report/result-record.js';
import type { Values } from './options.js';
import { printError } from './terminal.js';
import { writePictures, type PICTURE_OPTIONS } from './write-pictures.js';

export interface TitledWitness extends Trace {
  readonly title: string;
}

export async function witnessPicture(format: 'svg' | 'dot', found: TitledWitness): Promise<string> {
  const { traceDot, traceSvg } = await import('../report/picture/draw-trace.js');
  return (format === 'svg' ? traceSvg : traceDot)(found, found.title);
}

/** Draws a race or a counterexample, if the options ask for that. */
export async function writeWitness(
  result: TestResult,
  values: Values<typeof PICTURE_OPTIONS>,
  questions: number,
  found: TitledWitness | undefined,
): Promise<void> {
  const drawn = await writePictures(
    result,
    values,
    questions,
    async (format) => found && witnessPicture(format, found),
  );
  if (!drawn && questions === 1)
    printError(`${printableName(result.file)}: nothing was found, so nothing is drawn\n`);
}
