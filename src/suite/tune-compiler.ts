/** Bytes of bytecode that a function runs before it is optimised: V8's own figure, and ours. */
const USUAL_BUDGET = 67_584;
const PATIENT_BUDGET = 500_000;

/**
 * Many small tests make much code warm and little of it hot. Node 20 has no middle tier of compiler,
 * and optimises all that code at a cost it never earns back. Gives the way back, since a code cache
 * is valid only under the flags that it was written with.
 */
export async function optimiseLater(): Promise<() => void> {
  if (!process.versions.v8.startsWith('11.3.')) return () => {};
  const { setFlagsFromString } = await import('node:v8');
  setFlagsFromString(`--interrupt-budget=${PATIENT_BUDGET}`);
  return () => setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET}`);
}
