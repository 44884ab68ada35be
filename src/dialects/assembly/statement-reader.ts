import { didYouMean } from '../../source/suggest.js';
import { BoundedCache } from '../litmus/bounded-cache.js';
import { describeToken, Piece, PieceError } from '../litmus/piece.js';
import type { Definition, InstructionSet } from './instruction-set.js';
import { operandsOf } from './operand.js';
import type { RegisterSet } from './register-file.js';
import type { Statement } from './statement.js';

/** A statement with its meaning. */
export interface KnownStatement extends Statement {
  readonly definition: Definition;
}

const MNEMONIC = /^(lock\b[\s;]*)?([a-z_.][\w.]*(?:[+-](?=\s))?)/i;

/** Reads the instructions of one architecture, each distinct text once. Throws `PieceError`. */
export class StatementReader {
  private readonly known = new BoundedCache<KnownStatement>();

  constructor(readonly isa: InstructionSet & RegisterSet) {}

  read(text: string): KnownStatement {
    return this.known.get(text) ?? this.known.keep(text, this.parse(text));
  }

  private parse(text: string): KnownStatement {
    const { architecture, definitions, derive, parse } = this.isa;
    if (parse) return { text, mnemonic: text, definition: parse(text), operands: [] };
    const found = MNEMONIC.exec(text);
    if (!found)
      throw new PieceError(0, 'syntax', `expected an instruction, but found ${describeToken(text)}`);
    const [mnemonic, lock, word] = found;
    const key = (lock ? 'lock ' : '') + word.toLowerCase();
    const definition = definitions?.get(key) ?? derive?.(key);
    if (!definition) {
      const inItsCase = [...(definitions?.keys() ?? [])].map((name) =>
        /^[a-z]/.test(word) ? name : name.toUpperCase(),
      );
      const message = `unknown instruction ${describeToken(mnemonic)} for ${architecture}${didYouMean(word, inItsCase)}`;
      throw new PieceError(0, 'invalid', message);
    }
    const operands = mnemonic === text ? [] : operandsOf(new Piece(text, 'operands', mnemonic.length));
    return { text, mnemonic, definition, operands };
  }
}
