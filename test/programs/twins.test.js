// A random concurrent C program must have just the outcomes of the same program in the portable notation.
import { describe, expect, test } from 'vitest';
import { check, races, verify } from '../../src/index.js';
import { chooser, CLANG, irOf, SCALE, SEED } from './support.js';

const MODELS = ['sc', 'tso', 'rc11', 'rc20', 'aarch64', 'power', 'riscv'];

/** Each statement is a pair: in C, and in the portable notation. */
function randomThreads(seed) {
  const { below, pick, several } = chooser(seed);
  const both = (text) => [text, text];
  const isRacy = below(4) === 0;
  const thread = () => {
    const value = () => pick(['1', '2', '1', '2', 'a + 1', 'a - a + 1']);
    const statement = (depth) => {
      const [x, r, v] = [pick(['x', 'y']), pick(['a', 'b']), value()];
      const call = (c, portable, operands, orders) => {
        const order = pick(['relaxed', ...orders, 'seq_cst']);
        return [
          `atomic_${c}_explicit(&s->${x}${operands}, memory_order_${order});`,
          `${portable}(${x}${operands}, ${order});`,
        ];
      };
      const into = (pair) => pair.map((text) => `${r} = ${text}`);
      const load = () => into(call('load', 'load', '', ['relaxed', 'acquire']));
      const store = () => call('store', 'store', `, ${v}`, ['relaxed', 'release']);
      const inner = () => statement(depth - 1);
      const simple = [
        ...[load, load, load, store, store, store],
        () =>
          into(
            call(
              ...pick([
                ['fetch_add', 'fetch_add'],
                ['exchange', 'swap'],
              ]),
              `, ${v}`,
              ['acquire', 'release', 'acq_rel'],
            ),
          ),
        () => [
          `{ int old = 0; ${r} = atomic_compare_exchange_strong(&s->${x}, &old, 2); }`,
          `${r} = cas(${x}, 0, 2);`,
        ],
        (order = pick(['acquire', 'release', 'seq_cst'])) => [
          `atomic_thread_fence(memory_order_${order});`,
          `fence(${order});`,
        ],
        ...(isRacy ? [() => both(pick([`data = ${v};`, `${r} = data;`]))] : []),
      ];
      const compound = [
        () => inner().map((text) => `if (a == 1) { ${text} }`),
        (body = `${r} = data; data = 1;`) => [
          `pthread_mutex_lock(&m); ${body} pthread_mutex_unlock(&m);`,
          `lock(m); ${body} unlock(m);`,
        ],
      ];
      return pick(depth > 0 && below(5) === 0 ? compound : simple)();
    };
    return several(2, 3, () => statement(1));
  };
  return { threads: several(2, 2 + +(below(3) === 0), thread), storage: pick(['static', 'stack', 'heap']) };
}

const registersOf = (threads) => threads.flatMap((_, i) => [`${i}:a`, `${i}:b`]);

const portable = ({ threads }) => `test twin
sync x, y; shared data; mutex m;
${threads.map((code) => `thread { let a, b; ${code.map((pair) => pair[1]).join(' ')} }`).join('\n')}
locations (${registersOf(threads)})`;

/** An outcome is a number with a digit for each register. One that is not listed is out of bounds; 222222222 is replaced in the IR. */
const inC = ({ threads, storage }, outcomes) => `struct shared { atomic_int x, y; };
int data; pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
${threads.map((code, i) => `void *run${i}(void *p) { struct shared *s = p; int a = 0, b = 0; ${code.map((pair) => pair[0]).join(' ')} return (void *)(long)(16 * a + b); }`).join('\n')}
const long outcomes[] = { ${outcomes.join(', ')} };
int main(void) {
  ${storage === 'heap' ? 'struct shared *s = calloc(1, sizeof *s);' : `${storage === 'static' ? 'static' : ''} struct shared own = { 0, 0 }, *s = &own;`}
  pthread_t t[3]; long outcome = 0; void *result;
  ${threads.map((_, i) => `pthread_create(&t[${i}], 0, run${i}, s);`).join(' ')}
  for (int i = 0; i < ${threads.length}; i++) { pthread_join(t[i], &result); outcome = 256 * outcome + (long)result; }
  int index = 0;
  while (outcomes[index] != outcome) index++;
  assert(index != 222222222);
}`;

describe.skipIf(!CLANG)('as its portable twin', () => {
  test.each(Array.from({ length: 14 * SCALE }, (_, i) => 1000 * SEED + i))('random program %i', (seed) => {
    const program = randomThreads(seed);
    const model = MODELS[seed % MODELS.length];
    const { states, undefinedBy } = check(portable(program), { model });
    const outcomes = states.map((state) =>
      registersOf(program.threads).reduce((sum, name) => 16 * sum + state[name], 0),
    );
    const ir = irOf(inC(program, outcomes));
    const verdictWithout = (index) => verify(ir.replaceAll('222222222', index), { model }).verdict;
    const text = `${model}\n${portable(program)}`;
    expect(verdictWithout(-1), text).toBe(undefinedBy.length > 0 ? 'violated' : 'correct');
    if (undefinedBy.length === 0)
      outcomes.forEach((_, index) => expect(verdictWithout(index), text).toBe('violated'));
    expect(races(ir).verdict, text).toBe(races(portable(program)).verdict);
  });
});
