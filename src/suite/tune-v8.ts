/** Each flag with V8's own value, and ours. */
const FLAGS = [
  // Many small tests, or one C program, make much code warm and little of it hot. Node 20 has no middle
  // tier of compiler, and optimises all that code, again in each worker, at a cost that it never earns back.
  ['interrupt-budget', 67_584, 500_000],
  ['max-inlined-bytecode-size-cumulative', 920, 200],
  // Otherwise the garbage of a long run comes to four times what is in use.
  ['heap-growing-percent', 0, 50],
] as const;

/** Tunes V8 for such a run. Gives the way back, since a code cache is valid only under the flags that it was written with. */
export async function tuneForSuite(): Promise<() => void> {
  if (!process.versions.v8.startsWith('11.3.')) return () => {};
  const { setFlagsFromString } = await import('node:v8');
  for (const [name, , ours] of FLAGS) setFlagsFromString(`--${name}=${ours}`);
  return () => FLAGS.forEach(([name, usual]) => setFlagsFromString(`--${name}=${usual}`));
}
