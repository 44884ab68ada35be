// Made at build time by build/playground.js.

declare module 'virtual:worker' {
  const code: string;
  export default code;
}
