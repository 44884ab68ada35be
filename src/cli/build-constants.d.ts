// Filled in by build/command-line.js.

declare const VERSION: string;
declare const BUNDLE_HASH: string;
