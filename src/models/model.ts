/** A memory model, ready for any number of tests. */
export interface Model {
  readonly name: string;
}
