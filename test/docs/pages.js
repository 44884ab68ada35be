import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../cli/run.js';

const markdownIn = (folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => (folder ? `${folder}/${name}` : name));

export const PAGES = [...markdownIn(''), ...markdownIn('docs')];

export const textOf = (page) => readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');

/** The fenced blocks of a page that are marked with a language. */
export function blocksOf(page, language) {
  const blocks = textOf(page).matchAll(new RegExp(`^( *)\`\`\`${language}\\n([^]*?)^ *\`\`\`$`, 'gm'));
  return Array.from(blocks, ([, indent, text]) => text.replace(new RegExp(`^${indent}`, 'gm'), ''));
}
