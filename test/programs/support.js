// These tests need clang, and are skipped without it. FENCEPOST_TEST_CLANG names the one to use.
import { execFileSync } from 'node:child_process';
import { verify } from '../../src/index.js';
import { compile } from '../../src/suite/clang/compile.js';
import { findClang } from '../../src/suite/clang/find-clang.js';
import { folderWith } from '../cli/run.js';

function clangIfAny() {
  const named = process.env.FENCEPOST_TEST_CLANG;
  if (named) return findClang(named);
  try {
    return findClang();
  } catch {
    return undefined;
  }
}

export const CLANG = clangIfAny();

/** How many times as many random programs to try, and where to start. */
export const SCALE = Number(process.env.ORACLE_SCALE ?? 1);
export const SEED = Number(process.env.ORACLE_SEED ?? 1);

const C_HEADERS =
  'assert.h errno.h pthread.h semaphore.h stdatomic.h stdbool.h stdint.h stdio.h stdlib.h string.h';
const CPP_HEADERS = 'atomic cassert cstdio memory mutex thread';

const including = (headers) =>
  headers
    .split(' ')
    .map((header) => `#include <${header}>\n`)
    .join('');

/** With the usual headers. The text's own lines are numbered from 1. */
function fileOf(text, name) {
  const folder = folderWith({
    'usual.h': including(name.endsWith('.c') ? C_HEADERS : CPP_HEADERS),
    [name]: text,
  });
  const flags = ['-include', folder.at('usual.h'), `-fdebug-prefix-map=${folder.path}/=`];
  return { folder, path: folder.at(name), flags };
}

export function irOf(text, name = 'main.c', more = []) {
  const { path, flags } = fileOf(text, name);
  return compile(path, { clang: CLANG, flags: [...flags, ...more] });
}

export const verified = (text, { name, flags, ...options } = {}) => verify(irOf(text, name, flags), options);

/** What the program prints when it is compiled and run. */
export function outputOf(text, name = 'main.c', more = []) {
  const { folder, path, flags } = fileOf(text, name);
  const libraries = name.endsWith('.c') ? ['-lm'] : ['-std=gnu++17', '-lm', '-lstdc++'];
  execFileSync(CLANG, ['-w', ...flags, ...more, path, ...libraries, '-o', folder.at('run')]);
  return execFileSync(folder.at('run'), { encoding: 'utf8' });
}

/** A seeded source of choices. */
export function chooser(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = (count) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % count;
  };
  const pick = (items) => items[below(items.length)];
  const several = (least, most, make) =>
    Array.from({ length: least + below(most - least + 1) }, (_, i) => make(i));
  return { below, pick, several };
}

/** A program whose `main` runs `setUp`, then two threads, and then `last`. The threads are on lines 2 and 3. */
export const twoThreads = ({ globals = '', setUp = '', first, second, last = '' }) => `${globals}
void *first(void *unused) { ${first} return 0; }
void *second(void *unused) { ${second} return 0; }
int main(void) {
  pthread_t a, b; ${setUp}
  pthread_create(&a, 0, first, 0); pthread_create(&b, 0, second, 0);
  pthread_join(a, 0); pthread_join(b, 0); ${last}
}`;
