import { statSync } from 'node:fs';
import { extname, join } from 'node:path';
import type { TestResult } from '../report/result-record.js';
import { OutputFile } from '../suite/output-file.js';
import { usageError, type Values } from './options.js';

export const PICTURE_OPTIONS = {
  svg: { type: 'string', describe: 'Draw the execution in this file; for several results, in this folder' },
  dot: { type: 'string', describe: "The same in Graphviz's DOT" },
} as const;

type PictureValues = Values<typeof PICTURE_OPTIONS>;
type PictureFormat = keyof PictureValues;

const FORMATS: readonly PictureFormat[] = ['svg', 'dot'];

const written = new Set<string>();

/** In `--svg a.litmus b.litmus` the name of the picture was forgotten, and a test would be lost. */
export function checkPictureOptions(values: PictureValues): void {
  for (const format of FORMATS) {
    const path = values[format];
    if (path === '' || /\.(litmus|cat)$/.test(path ?? '')) {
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
  values: PictureValues,
  questions: number,
  draw: (format: PictureFormat) => Promise<string | undefined>,
): Promise<boolean> {
  for (const format of FORMATS) {
    const path = values[format];
    if (path === undefined) continue;
    const picture = await draw(format);
    if (picture === undefined) return false;
    const isFolder = questions > 1 || path.endsWith('/') || values.svg === values.dot || isDirectory(path);
    const file = new OutputFile(isFolder ? unusedPath(path, result, format) : path);
    file.write(picture);
    file.close();
  }
  return true;
}

function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Tests in one run may share a name, and a name may hold anything. */
function unusedPath(folder: string, { test, model }: TestResult, extension: string): string {
  const stem = `${test.slice(0, 120)}-${model}`.replace(/[^\w+.-]|^\./g, '_');
  for (let count = 1; ; count++) {
    const path = join(folder, `${stem}${count === 1 ? '' : `-${count}`}.${extension}`);
    if (written.has(path)) continue;
    written.add(path);
    return path;
  }
}
