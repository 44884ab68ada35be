import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { TestResult } from '../report/result-record.js';
import { usageError } from './options.js';

const taken = new Set<string>();

/** Where a file made from one result goes: at `path`, or in it if that is a folder or there are several. */
export function resultPath(
  path: string,
  several: boolean,
  { test, model }: TestResult,
  extension: string,
): string {
  if (!several && !path.endsWith('/') && !isDirectory(path)) return path;
  if (existsSync(path) && !isDirectory(path))
    throw usageError(`${path} is a file, and several results need a folder`);
  // Tests in one run may share a name, and a name may hold anything.
  const stem = `${test.slice(0, 120)}-${model}`.replace(/[^\w+.-]|^\./g, '_');
  for (let count = 1; ; count++) {
    const inside = join(path, `${stem}${count === 1 ? '' : `-${count}`}.${extension}`);
    if (taken.has(inside)) continue;
    taken.add(inside);
    return inside;
  }
}

function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
