import * as ohm from 'ohm-js';

/** The command line's build puts cli/require-ohm.ts in this module's place, so that only a syntax error loads Ohm. */
export const loadOhm = (): typeof ohm => ohm;
