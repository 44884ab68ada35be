import { statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { LIBRARY_PATHS, libraryFile, shippedPath } from '../models/library.js';
import { loadModel } from '../models/load-model.js';
import type { NamedText } from '../models/model-options.js';
import type { Model } from '../models/model.js';
import { listModels, shippedModel } from '../models/shipped-models.js';
import { didYouMean } from '../source/suggest.js';
import { fingerprint } from '../suite/fingerprint.js';
import { readSharedText, sharedTexts } from '../suite/read-text.js';
import { usageError } from './options.js';

/** What goes with a model. Files are as the user named them. */
export interface ModelFiles {
  readonly bell?: string;
  readonly macros?: string;
  /** Folders in which to look for files. */
  readonly includes: readonly string[];
  readonly variants: readonly string[];
  readonly skipChecks: readonly string[];
}

export interface FoundModel {
  readonly model: Model;
  /** Changes with the text of any of the model's files. */
  readonly identity: string;
}

/** A shipped model or a `.cat` file. A user's `tso.cat` comes before ours, but `tso` is always ours. */
export function findModel(name: string, files: ModelFiles, shownAs?: string): FoundModel {
  if (name.endsWith('.cfg'))
    throw usageError(`'${name}' is a configuration and not a model: give it to --conf`);
  const { variants, skipChecks } = files;
  const folders = [...files.includes, ...(process.env.HERDLIB ? [process.env.HERDLIB] : [])];
  const companion = (wanted: string | undefined): NamedText | undefined =>
    wanted === undefined ? undefined : (findFile(wanted, ['', ...folders]) ?? refuseMissing(wanted));
  const [bell, macros] = [companion(files.bell), companion(files.macros)];
  const isPlain = !bell && !macros && variants.length + skipChecks.length === 0;
  const own = /[./\\]/.test(name) || !shippedPath(name) ? findFile(name, ['', ...folders]) : undefined;
  const include = (wanted: string, from: string): NamedText | undefined =>
    findFile(wanted, [dirname(from), '', ...folders]);
  const options = { include, bell, macros, variants, skipChecks };
  const model = own
    ? loadModel(own.text, { ...options, file: own.file, name: shownAs })
    : (shippedModel(name, isPlain ? undefined : options) ?? refuseUnknown(name));
  const texts = withIncluded([own ?? [], bell ?? []].flat(), include);
  const choices = JSON.stringify([model.name, variants, skipChecks]);
  return { model, identity: fingerprint(choices, macros?.text ?? '', ...texts) };
}

function findFile(name: string, folders: readonly string[]): NamedText | undefined {
  const paths = isAbsolute(name) ? [name] : folders.map((folder) => (folder ? join(folder, name) : name));
  const file = paths.find((path) => sharedTexts.has(path) || isReadable(path));
  return file === undefined ? undefined : { file, text: readSharedText(file) };
}

function isReadable(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
  } catch (error) {
    // Reading it will name the cause, such as a loop of links.
    return (error as NodeJS.ErrnoException).code !== 'ENOTDIR';
  }
}

export function shippedText(name: string): string {
  return libraryFile(shippedPath(name) ?? refuseUnknown(name))!.source.text;
}

/** The texts of some files and of all that they may include, whichever branches a test takes. */
function withIncluded(
  roots: readonly NamedText[],
  include: (name: string, from: string) => NamedText | undefined,
): string[] {
  const texts = new Set<string>();
  const visit = ({ file, text }: NamedText): void => {
    if (texts.has(text)) return;
    texts.add(text);
    for (const [, name] of text.matchAll(/\binclude\s*"([^"\n]*)"/g)) {
      const included = include(name, file);
      if (included) visit(included);
    }
  };
  roots.forEach(visit);
  return [...texts];
}

function refuseMissing(name: string): never {
  throw usageError(`cannot find '${name}': give its path, or name its folder with -I`);
}

function refuseUnknown(name: string): never {
  if (/[./\\]/.test(name)) refuseMissing(name);
  const names = listModels().map((model) => model.name);
  throw usageError(`unknown model '${name}'${didYouMean(name, names) || `; there are ${names.join(', ')}`}`);
}

/** A misspelt name would leave its check in force, unnoticed. Call it once the models are read. */
export function refuseUnknownChecks(names: readonly string[]): void {
  for (const name of names) {
    const texts = [...sharedTexts.values(), ...LIBRARY_PATHS.map((path) => libraryFile(path)!.source.text)];
    const known = texts.flatMap((text) =>
      Array.from(text.matchAll(/\bas\s+([\w.-]+)/g), (match) => match[1]),
    );
    if (!known.includes(name)) throw usageError(`no check is named '${name}'${didYouMean(name, known)}`);
  }
}
