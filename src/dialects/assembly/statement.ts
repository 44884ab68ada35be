import { didYouMean } from '../../source/suggest.js';
import { BoundedCache } from '../litmus/bounded-cache.js';
import { describeToken, Piece, PieceError } from '../litmus/piece.js';
import type { Definition, InstructionSet } from './instruction-set.js';
import { operandsOf, type Operand } from './operand.js';

/** An instruction as written. Offsets are into `text`. */
export interface Statement {
  readonly text: string;
  readonly mnemonic: string;
  readonly definition: Definition;
  readonly operands: readonly Operand[];
}

const MNEMONIC = /^(lock\b[\s;]*)?([a-z_.][\w.]*(?:[+-](?=\s))?)/i;

/** Reads the instructions of one architecture, each distinct text once. Throws `PieceError`. */
export class StatementReader {
  private readonly known = new BoundedCache<Statement>();

  constructor(readonly isa: InstructionSet) {}

  read(text: string): Statement {
    return this.known.get(text) ?? this.known.keep(text, this.parse(text));
  }

  /** The refusal of a feature that the text uses, which is then the true cause of `error`. */
  trueCause(error: unknown, text: string): unknown {
    if (!(error instanceof PieceError)) return error;
    const lower = text.toLowerCase();
    for (const [pattern, feature] of this.isa.unmodelled) {
      const found = pattern.exec(lower);
      if (!found) continue;
      const word = /[\w.%]+/.exec(text.slice(found.index))?.[0] ?? text;
      return new PieceError(found.index, 'unsupported', `${describeToken(word)}: ${feature} not modelled`);
    }
    return error;
  }

  private parse(text: string): Statement {
    const { architecture, definitions, derive } = this.isa;
    const found = MNEMONIC.exec(text);
    if (!found)
      throw new PieceError(0, 'syntax', `expected an instruction, but found ${describeToken(text)}`);
    const [mnemonic, lock, word] = found;
    const key = (lock ? 'lock ' : '') + word.toLowerCase();
    const definition = definitions.get(key) ?? derive?.(key);
    if (!definition) {
      const inItsCase = [...definitions.keys()].map((name) =>
        /^[a-z]/.test(word) ? name : name.toUpperCase(),
      );
      const message = `unknown ${architecture} instruction ${describeToken(mnemonic)}${didYouMean(word, inItsCase)}`;
      throw new PieceError(0, 'invalid', message);
    }
    const operands = mnemonic === text ? [] : operandsOf(new Piece(text, 'operands', mnemonic.length));
    return { text, mnemonic, definition, operands };
  }
}
