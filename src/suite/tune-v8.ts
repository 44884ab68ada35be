/** Each flag with V8's own value, ours for many small tests, and ours for a C program. */
const FLAGS = [
  // Either makes much code warm and little of it hot. Node 20 has no middle tier of compiler,
  // and optimises all that code, again in each worker, at a cost that it never earns back.
  { name: 'interrupt-budget', usual: 67_584, suite: 500_000, program: 120_000 },
  { name: 'max-inlined-bytecode-size-cumulative', usual: 920, suite: 200, program: 200 },
  // Otherwise the garbage of a long run comes to four times what is in use.
  { name: 'heap-growing-percent', usual: 0, suite: 50, program: 50 },
];

/** Gives the way back, since a code cache is valid only under the flags that it was written with. */
export async function tuneV8(work: 'suite' | 'program'): Promise<() => void> {
  if (!process.versions.v8.startsWith('11.3.')) return () => {};
  const { setFlagsFromString } = await import('node:v8');
  const set = (values: typeof work | 'usual'): void =>
    FLAGS.forEach((flag) => setFlagsFromString(`--${flag.name}=${flag[values]}`));
  set(work);
  return () => set('usual');
}
