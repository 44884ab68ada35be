import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Witness } from '../../analysis/results.js';
import { witnessDot } from '../../report/picture/draw-witness.js';
import { printableName } from '../../report/printable.js';
import { fileError } from '../../suite/read-text.js';
import { print } from '../terminal.js';

/** Where `-o` sends pictures: a folder, or for `-` standard output. */
export class PictureFolder {
  private readonly taken = new Set<string>();

  constructor(
    private readonly folder: string,
    private readonly suffix = '',
  ) {}

  /** A test with nothing to show gets an empty file, as in herd7, so that no earlier picture stays. */
  write(testFile: string, title: string, witnesses: readonly Witness[]): void {
    const dot = witnesses.map((witness) => witnessDot(witness, { title })).join('');
    const stem = basename(testFile).replace(/\.litmus$/i, '');
    if (this.folder === '-') {
      const name = printableName(stem);
      return print(`\nDOTBEGIN ${name}\nDOTCOM dot\n${dot}\nDOTEND ${name}\n`);
    }
    let name = stem;
    for (let copy = 2; this.taken.has(name); copy++) name = `${stem}-${copy}`;
    this.taken.add(name);
    writeWhole(join(this.folder, `${name}${this.suffix}.dot`), dot);
  }
}

function writeWhole(path: string, text: string): void {
  const draft = `${path}.${process.pid}`;
  let drafted = false;
  try {
    mkdirSync(dirname(path), { recursive: true });
    drafted = true;
    writeFileSync(draft, text);
    renameSync(draft, path);
  } catch (error) {
    if (drafted) rmSync(draft, { force: true });
    throw fileError(error, path);
  }
}
