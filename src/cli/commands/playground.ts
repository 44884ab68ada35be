import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { printableName } from '../../report/printable.js';
import { EXIT } from '../../report/result-record.js';
import { fileError } from '../../suite/read-text.js';
import { command } from '../command.js';
import { usageError } from '../options.js';
import { print } from '../terminal.js';

const LOOPBACK = '127.0.0.1';
const DEFAULT_PORT = 8377;
const LAST_PORT = 65535;
const TYPES = new Map([
  ['.html', 'text/html'],
  ['.js', 'text/javascript'],
  ['.css', 'text/css'],
]);

/** The contents of the page's files, by name. */
type Files = ReadonlyMap<string, Buffer>;

export const playground = command(
  {
    name: 'playground',
    summary: 'Serve the checker as a web page, or copy that page out for hosting',
    options: {
      port: {
        type: 'integer',
        alias: 'p',
        describe: `The port on ${LOOPBACK}; by default ${DEFAULT_PORT}, and 0 takes any free one`,
      },
      output: {
        type: 'string',
        alias: 'o',
        value: 'FOLDER',
        describe: 'Copy the page to this folder, and serve nothing',
      },
      force: { type: 'boolean', describe: "Overwrite the page's files in --output" },
    },
    examples: [
      ['', 'Serve the page to this machine alone'],
      ['--output site', 'A folder for any static web host'],
    ],
  },
  async ({ port, output, force = false }, operands) => {
    if (operands.length > 0) throw usageError('playground takes no file; paste a test into the page');
    if (port !== undefined && output !== undefined)
      throw usageError('--output serves nothing, so --port does not go with it');
    if (port !== undefined && port > LAST_PORT)
      throw usageError(`--port takes a whole number up to ${LAST_PORT}, not '${port}'`);
    if (output === undefined) await serve(builtPage(), port ?? DEFAULT_PORT);
    else copy(builtPage(), output, force);
    return EXIT.ok;
  },
);

function builtPage(): Files {
  // `__dirname` is the bundle's folder.
  const folder = join(__dirname, '..', 'playground');
  if (!existsSync(join(folder, 'index.html')))
    throw usageError("the page is not built; 'npm run build' builds it");
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

function copy(files: Files, folder: string, force: boolean): void {
  const paths = [...files].map(([name, contents]) => {
    const path = join(folder, name);
    return { path, draft: `${path}.${process.pid}.part`, contents };
  });
  const taken = paths.find(({ path }) => existsSync(path));
  if (taken && !force) throw usageError(`${taken.path} exists; --force overwrites it`);
  try {
    mkdirSync(folder, { recursive: true });
    // A full disk must not leave half a page where a whole one was.
    for (const { draft, contents } of paths) writeFileSync(draft, contents);
    for (const { draft, path } of paths) renameSync(draft, path);
  } catch (error) {
    for (const { draft } of paths) if (existsSync(draft)) rmSync(draft);
    const { code } = error as NodeJS.ErrnoException;
    throw code === 'EEXIST' ? usageError(`${folder} is a file, not a folder`) : fileError(error, folder);
  }
  print(`Copied the playground to ${printableName(folder)}. Any static web host can serve that folder.\n`);
}

/** Returns once it listens. The server then keeps the process alive. */
async function serve(files: Files, port: number): Promise<void> {
  const { createServer } = await import('node:http');
  const server = createServer((request, response) => respond(files, request, response));
  await new Promise<void>((resolve, reject) => {
    server.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      const cause = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code ?? message})`;
      reject(usageError(`port ${port} ${cause}; name another with --port, or any free one with --port 0`));
    });
    server.listen(port, LOOPBACK, resolve);
  });
  const address = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  print(`The playground is at ${address}\nOnly this machine can reach it. Press Ctrl-C to stop.\n`);
}

/** A request only picks among the files in memory, so no path reaches the disk. */
function respond(files: Files, { method, url = '/' }: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, body: string | Buffer, type = 'text/plain'): void => {
    response.writeHead(status, {
      'Content-Type': `${type}; charset=utf-8`,
      'Content-Length': Buffer.byteLength(body),
      'Cache-Control': 'no-cache',
      'X-Content-Type-Options': 'nosniff',
      Allow: 'GET, HEAD',
    });
    response.end(body);
  };
  const name = url.split('?')[0].slice(1) || 'index.html';
  const contents = files.get(name);
  if (method !== 'GET' && method !== 'HEAD') send(405, 'Only GET and HEAD are served.\n');
  else if (contents === undefined) send(404, 'There is no such file.\n');
  else send(200, contents, TYPES.get(extname(name)));
}
