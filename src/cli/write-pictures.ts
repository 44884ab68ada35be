import { extname } from 'node:path';
import type { TestResult } from '../report/result-record.js';
import { holdsData, replaceFile } from '../suite/output-file.js';
import { usageError, type Values } from './options.js';
import { resultPath } from './result-path.js';

export const PICTURE_OPTIONS = {
  svg: {
    type: 'string',
    value: 'FILE',
    describe: 'Draw the execution in this file; for several results, in this folder',
  },
  dot: { type: 'string', value: 'FILE', describe: "The same in Graphviz's DOT" },
} as const;

type PictureValues = Values<typeof PICTURE_OPTIONS>;
type PictureFormat = keyof PictureValues;

const FORMATS: readonly PictureFormat[] = ['svg', 'dot'];
const OWN_NAME = { svg: /\.svg$/i, dot: /\.(dot|gv)$/i };

/** In `--svg a.litmus b.litmus` the name of the picture was forgotten, and a test would be lost. */
export function checkPictureOptions(values: PictureValues): void {
  for (const format of FORMATS) {
    const path = values[format];
    if (path === '' || path === '-' || /\.(litmus|cat|png|jpe?g|gif|pdf|e?ps)$/i.test(path ?? '')) {
      throw usageError(`--${format} takes the file to write, such as out.${format}; not '${path}'`);
    }
  }
  if (values.svg !== undefined && values.svg === values.dot && extname(values.svg) !== '') {
    throw usageError('--svg and --dot name the same file');
  }
}

/** Writes the pictures that the options ask for. Returns false if `draw` has none for this result. */
export async function writePictures(
  result: TestResult,
  values: PictureValues & { readonly force?: boolean },
  questions: number,
  draw: (format: PictureFormat) => Promise<string | undefined>,
): Promise<boolean> {
  for (const format of FORMATS) {
    const path = values[format];
    if (path === undefined) continue;
    const picture = await draw(format);
    if (picture === undefined) return false;
    const target = resultPath(path, questions > 1 || values.svg === values.dot, result, format);
    // Drawing a picture again is routine; drawing over anything else is a slip.
    if (!values.force && !OWN_NAME[format].test(target) && holdsData(target))
      throw usageError(`${target} exists, and is not named as a .${format} file; --force overwrites it`);
    replaceFile(target, (write) => write(picture));
  }
  return true;
}
