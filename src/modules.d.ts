// Made at build time by modules.config.js.

declare module '*.ohm' {
  const recipe: string;
  export default recipe;
}

declare module 'virtual:models' {
  /** `syntax` is the parsed file as JSON. */
  const files: readonly { path: string; text: string; syntax: string }[];
  export default files;
}

declare module 'virtual:litmus' {
  const files: readonly { path: string; text: string }[];
  export default files;
}
