// Made at build time by playground.config.js.

declare module 'virtual:worker' {
  const code: string;
  export default code;
}
