// LLVM IR as text, which needs no clang.
import { expect, test } from 'vitest';
import { fences, InputError, races, verify } from '../../src/index.js';
import { folderWith } from '../cli/run.js';
import { chooser } from './support.js';

const messagePassing = (order) => `source_filename = "mp.c"
@data = global i32 0
@flag = global i32 0
declare i32 @pthread_create(ptr, ptr, ptr, ptr)
declare void @abort()

define ptr @send(ptr %unused) {
  store i32 42, ptr @data
  store atomic i32 1, ptr @flag ${order}, align 4
  ret ptr null
}

define i32 @main() {
entry:
  %id = alloca i64
  call i32 @pthread_create(ptr %id, ptr null, ptr @send, ptr null)
  br label %wait
wait:
  %seen = load atomic i32, ptr @flag acquire, align 4
  %unset = icmp eq i32 %seen, 0
  br i1 %unset, label %wait, label %read
read:
  %value = load i32, ptr @data
  switch i32 %value, label %wrong [ i32 42, label %done ]
wrong:
  call void @abort()
  unreachable
done:
  ret i32 0
}
`;

test('the library takes IR, and reports its lines', () => {
  expect(verify(messagePassing('release'))).toMatchObject({
    verdict: 'correct',
    model: 'rc20',
    test: 'mp.c',
  });
  expect(verify(messagePassing('monotonic'), { file: 'mp.ll' }).counterexample.message).toBe(
    'data race on data: thread 1 writes it at mp.ll:8, and thread 0 reads it at mp.ll:23',
  );
  expect(races(messagePassing('release')).verdict).toBe('race-free');
  expect(races(messagePassing('monotonic')).races.map(({ location }) => location)).toEqual(['data']);
  expect(fences(messagePassing('monotonic')).fences).toMatchObject([{ line: 9, kind: 'release' }]);
});

test.each([
  ['tso', 'correct'],
  ['pso', 'violated'],
  ['power', 'violated'],
  ['aarch64', 'violated'],
])('with a relaxed flag, %s says %s', (model, verdict) => {
  expect(verify(messagePassing('monotonic'), { model }).verdict).toBe(verdict);
  expect(verify(messagePassing('release'), { model }).verdict).toBe('correct');
});

test('with no clang, a .ll file runs and a C file says how to get one', () => {
  const folder = folderWith({ 'mp.ll': messagePassing('release'), 'a.c': 'int main(void) {}' });
  const { status, stdout, stderr } = folder.run('verify mp.ll a.c', { env: { PATH: folder.path } });
  expect(status).toBe(2);
  expect(stdout).toMatch(/correct/);
  expect(stdout + stderr).toMatch(/needs clang, and there is none on the PATH; install clang/);
});

test('damaged IR gets a verdict or an InputError', () => {
  const { below, pick } = chooser(1);
  const words = messagePassing('release').split(/(?<=[ \n])/);
  let refused = 0;
  for (let i = 0; i < 400; i++) {
    const text = words
      .toSpliced(1 + below(words.length), below(3), ...(below(2) ? [pick(words)] : []))
      .join('');
    try {
      verify(text, { unroll: 2 });
    } catch (error) {
      expect(error, text).toBeInstanceOf(InputError);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(100);
});
