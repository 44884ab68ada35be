// Made at build time by build/modules.js.

declare module '*.ohm' {
  const recipe: string;
  export default recipe;
}

declare module 'virtual:models' {
  /** By path. `syntax` is the parsed file as JSON. */
  const files: ReadonlyMap<string, () => { text: string; syntax: string }>;
  export default files;
}

declare module 'virtual:litmus' {
  const files: readonly { path: string; text: string }[];
  export default files;
}
