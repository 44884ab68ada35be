import type * as ohm from 'ohm-js';

/** The command line's form of syntax/load-ohm.ts: Ohm is loaded only when a syntax error needs it. */
// eslint-disable-next-line @typescript-eslint/no-require-imports -- parsing cannot wait for `import()`
export const loadOhm = (): typeof ohm => require('ohm-js') as typeof ohm;
