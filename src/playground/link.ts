// A workspace as the fragment of a URL: `#v1.` and then its JSON, in zlib's format and base64url.
import { LIMITS } from '../source/limits.js';
import { DEFAULTS, TABS, type Workspace } from './workspace.js';

const VERSION = 1;
/** A short link can unpack to any size. */
const MOST_BYTES = 2 * LIMITS.fileSize;

/** Its message is for the reader of the link. */
export class LinkError extends Error {}

const DAMAGED = 'This link is damaged, or was cut short. Ask its sender for the whole of it.';

const isText = (value: unknown): boolean => typeof value === 'string';
const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isLimit = (value: unknown): boolean => value === null || isCount(value);

const FIELDS: Readonly<Record<keyof Workspace, (value: unknown) => boolean>> = {
  program: isText,
  cat: isText,
  tab: (value) => TABS.some((tab) => tab === value),
  model: isText,
  unroll: isLimit,
  timeout: isLimit,
  sync: isText,
  sc: (value) => typeof value === 'boolean',
  lineSize: isLimit,
  capacity: isLimit,
  system: isText,
  failure: isText,
  step: isCount,
  against: isText,
  accesses: isLimit,
};
const NAMES = Object.keys(FIELDS) as (keyof Workspace)[];

export async function fragmentOf(workspace: Workspace): Promise<string> {
  const json = JSON.stringify(
    workspace,
    NAMES.filter((name) => workspace[name] !== DEFAULTS[name]),
  );
  const packed = new Blob([json]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return `#v${VERSION}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** Throws `LinkError`. */
export async function workspaceOf(fragment: string): Promise<Workspace> {
  // Mail and chat programs take the punctuation after a link for part of it.
  const [, version, data] = /^#v([1-9]\d{0,5})\.(.*?)[.,;:!?)]{0,3}$/s.exec(fragment) ?? [];
  if (Number(version) > VERSION) {
    throw new LinkError(
      `This link comes from a newer playground: it has format ${version}, and this page reads format ${VERSION}.`,
    );
  }
  const fields = version === undefined ? undefined : await unpack(data).catch(() => undefined);
  if (typeof fields !== 'object' || fields === null || Array.isArray(fields)) throw new LinkError(DAMAGED);
  const given = { ...DEFAULTS, ...fields };
  if (!NAMES.every((name) => FIELDS[name](given[name]))) throw new LinkError(DAMAGED);
  return Object.fromEntries(NAMES.map((name) => [name, given[name]])) as unknown as Workspace;
}

async function unpack(data: string): Promise<unknown> {
  const bytes = Uint8Array.from(atob(data.replaceAll('-', '+').replaceAll('_', '/')), (c) => c.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')).getReader();
  const pieces: BlobPart[] = [];
  for (let size = 0; size <= MOST_BYTES;) {
    const { done, value } = await reader.read();
    if (done) return JSON.parse(await new Blob(pieces).text());
    pieces.push(value);
    size += value.length;
  }
  await reader.cancel();
  return undefined;
}
