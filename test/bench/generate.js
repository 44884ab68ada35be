// Families of tests that grow with a number.

const upTo = (count, make) => Array.from({ length: count }, (_, i) => make(i));

function x86(name, threads, condition) {
  const rows = upTo(Math.max(...threads.map((code) => code.length)), (row) =>
    threads.map((code) => code[row] ?? ''),
  );
  const table = [threads.map((_, i) => `P${i}`), ...rows].map((cells) => ` ${cells.join(' | ')} ;\n`);
  return `X86_64 ${name}\n{ }\n${table.join('')}exists (${condition})\n`;
}

/** Store buffering round a ring. Fences forbid the outcome. */
export function ring(threads, fenced) {
  const code = (i) => [`movl $1,(v${i})`, ...(fenced ? ['mfence'] : []), `movl (v${(i + 1) % threads}),%eax`];
  return x86(`ring-${threads}`, upTo(threads, code), upTo(threads, (i) => `${i}:rax=0`).join(' /\\ '));
}

/** Threads that write one location, and one that reads it twice. */
export function writers(threads, writes) {
  const code = upTo(threads, (i) => upTo(writes, (k) => `movl $${i * writes + k + 1},(x)`));
  const reader = ['movl (x),%eax', 'movl (x),%ebx'];
  return x86(`writers-${threads}x${writes}`, [...code, reader], `${threads}:rax=2 /\\ ${threads}:rbx=1`);
}

export function fetchAdds(threads) {
  const thread = (i) =>
    `P${i}(atomic_int* n) {\n  int r = atomic_fetch_add_explicit(n, 1, memory_order_relaxed);\n}\n`;
  return `C fetch-add-${threads}\n{}\n${upTo(threads, thread).join('')}forall (n=${threads})\n`;
}

export const mutexCounter = (threads) => `test mutex-counter
shared n;
mutex m;
thread[${threads}] { lock(m); n++; unlock(m); }
forall (n == ${threads})
`;

export const ticketLock = (threads) => `test ticket-lock
shared n;
sync next, serving;
thread[${threads}] {
  let mine = fetch_add(next, 1);
  while (serving != mine) {}
  n++;
  serving = mine + 1;
}
forall (n == ${threads})
`;

/** A test of three or four threads, whose accesses, fences and condition follow from `seed`. */
export function randomTest(seed) {
  let state = seed;
  const below = (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 16) % bound;
  };
  const condition = [];
  const threads = upTo(3 + below(2), (thread) =>
    ['ax', 'bx'].flatMap((register) => {
      const [location, fence] = ['xyz'[below(3)], below(4) === 0 ? ['mfence'] : []];
      if (below(2) === 0) return [`movl $${thread + 1},(${location})`, ...fence];
      condition.push(`${thread}:r${register}=${below(3)}`);
      return [`movl (${location}),%e${register}`, ...fence];
    }),
  );
  return x86(`random-${seed}`, threads, condition.join(' /\\ ') || 'true');
}
