import { Htm } from './htm.js';

/** Explicit hardware TM: between `xbegin` and `xend`, an unmarked access takes effect at once, and stays. */
export class Asf extends Htm {
  readonly explicit = true;
}
