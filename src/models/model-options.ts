export interface NamedText {
  readonly file: string;
  readonly text: string;
}

export interface ModelOptions {
  /** The name that errors give for the text, and that includes are looked up from. */
  readonly file?: string;
  /** The name that results give. By default, the file's. */
  readonly name?: string;
  /** Finds a file that `from` includes. Where it finds none, Fencepost's own library is tried. */
  readonly include?: (name: string, from: string) => NamedText | undefined;
  /** A `.bell` file, run before the model. */
  readonly bell?: NamedText;
  /** A `.def` file of macros for C tests. */
  readonly macros?: NamedText;
  readonly variants?: readonly string[];
  /** The names of checks to leave out. */
  readonly skipChecks?: readonly string[];
}
