#!/usr/bin/env node
const launcher = '../dist/cli/launch.cjs';
try {
  require(launcher);
} catch (error) {
  if (error.code !== 'MODULE_NOT_FOUND' || !error.message.includes(launcher)) throw error;
  const root = require('node:path').dirname(__dirname);
  console.error(`fencepost: error: there is no build yet; run 'npm install' in ${root}`);
  process.exitCode = 2;
}
