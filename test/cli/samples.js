export const storeBuffering = (name = 'SB', comment = '') => `test ${name}
${comment}
shared x, y;
thread { x = 1; let r = y; }
thread { y = 1; let r = x; }
exists (0:r == 0 && 1:r == 0)
`;

export const MESSAGE_PASSING = `test MP
shared x, y;
thread { x = 1; y = 1; }
thread { let a = y; let b = x; }
exists (1:a == 1 && 1:b == 0)
`;

/** It has as many executions as the threads have orders. */
export const counter = (threads) => `test counter
sync n;
thread[${threads}] { fetch_add(n, 1); }
forall (n == ${threads})
`;

/** `count` tests under t/, which take turns at being SB and MP. */
export const suiteOf = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, i) => [
      `t/${`${i}`.padStart(3, '0')}.litmus`,
      i % 2 ? MESSAGE_PASSING.replace('MP', `MP${i}`) : storeBuffering(`SB${i}`),
    ]),
  );

export const SC_MODEL = '"mine"\ninclude "cos.cat"\nacyclic po | rf | co | fr as order\n';

export const HARDWARE_LOG = `% Results for SB.litmus %
Generated assembler
Test SB Allowed
Histogram (2 states)
12    *>0:r=0; 1:r=0;
99988 :>0:r=0; 1:r=1;
Ok

Witnesses
Positive: 12, Negative: 99988
Observation SB Sometimes 12 99988
Time SB 0.10
`;

/** Each of its readers sees 0 or 1, so it has 2 ** pairs final states. One of them matches. */
export function manyStates(pairs) {
  const each = Array.from({ length: pairs }, (_, i) => i);
  return `test many
shared ${each.map((i) => `x${i}`).join(', ')};
${each.map((i) => `thread { x${i} = 1; }\nthread { let r = x${i}; }`).join('\n')}
exists (${each.map((i) => `${2 * i + 1}:r == 1`).join(' && ')})
`;
}
