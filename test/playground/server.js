import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { BIN, ENVIRONMENT } from '../cli/run.js';

/** Starts `fencepost playground` on a free port. */
export async function startServer() {
  const child = spawn(process.execPath, [BIN, 'playground', '--port', '0'], { env: ENVIRONMENT });
  const [output] = await Promise.race([once(child.stdout, 'data'), once(child.stderr, 'data')]);
  const url = /http:\S+/.exec(output)?.[0];
  if (!url) throw new Error(`${output}`);
  return { url, port: Number(new URL(url).port), stop: () => child.kill() };
}
