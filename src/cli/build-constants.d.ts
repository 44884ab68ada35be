// Filled in by build.config.js.

declare const VERSION: string;
declare const BUNDLE_HASH: string;
declare const LEAN_COMMANDS: readonly string[];
