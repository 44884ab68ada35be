import { listed, type Tree } from '../../syntax/grammar.js';
import { PieceError, type Piece } from '../litmus/piece.js';

/** A register, a label, a variable or an option. `key` is its lower case. */
export interface Name {
  readonly kind: 'name';
  readonly at: number;
  readonly text: string;
  readonly key: string;
}

/** A sum of a number and of names, each times a factor. `mark` is any `#`, `$` or `=` before it. */
export interface Linear {
  readonly kind: 'linear';
  readonly at: number;
  readonly constant: bigint;
  readonly terms: readonly { readonly name: Name; readonly factor: bigint }[];
  readonly mark: string;
}

/** An operand as written, in any instruction set. `at` is its offset in the cell. */
export type Operand =
  | Name
  | Linear
  | ({ readonly at: number } &
      /** `LSL #2` */
      (
        | { readonly kind: 'modifier'; readonly name: Name; readonly amount: Operand }
        /** `[X1, #4]!`, `DWORD PTR [x]` */
        | {
            readonly kind: 'bracketed';
            readonly words: readonly Name[];
            readonly parts: readonly Operand[];
            readonly writeBack: boolean;
          }
        /** `4(r1)`, `x(,%rbx,4)` */
        | {
            readonly kind: 'based';
            readonly offset: Operand | undefined;
            readonly baseless: boolean;
            readonly parts: readonly Operand[];
          }
        /** `{R1, R3-R5}` */
        | { readonly kind: 'list'; readonly parts: readonly Operand[] }
        /** `R0!` */
        | { readonly kind: 'writeBack'; readonly name: Name }
      ));

export function operandsOf(piece: Piece): Operand[] {
  return listed(piece.tree.children[0]).map((node) => operandOf(piece, node));
}

function operandOf(piece: Piece, node: Tree): Operand {
  const at = piece.offset(node);
  const { children } = node;
  const all = (list: Tree): Operand[] => listed(list).map((part) => operandOf(piece, part));
  switch (node.rule) {
    case 'operand_segmented': {
      const segment = nameOf(piece, children[0]);
      if (/^%?[cdes]s$/.test(segment.key)) return operandOf(piece, children[2]);
      if (/^%?[fg]s$/.test(segment.key))
        throw new PieceError(at, 'unsupported', 'segment bases are not modelled');
      throw new PieceError(
        at,
        'syntax',
        `'${segment.text}:' is a label, which belongs before the instruction`,
      );
    }
    case 'operand_bracketed': {
      const words = children[0].children.map((word) => nameOf(piece, word));
      return { kind: 'bracketed', at, words, parts: all(children[2]), writeBack: isPresent(children[4]) };
    }
    case 'operand_based': {
      const offset = isPresent(children[0]) ? operandOf(piece, children[0].children[0]) : undefined;
      return { kind: 'based', at, offset, baseless: isPresent(children[2]), parts: all(children[3]) };
    }
    case 'operand_list':
      return { kind: 'list', at, parts: all(children[1]) };
    case 'operand_writeBack':
      return { kind: 'writeBack', at, name: nameOf(piece, children[0]) };
    case 'simple_modified':
      return {
        kind: 'modifier',
        at,
        name: nameOf(piece, children[0]),
        amount: operandOf(piece, children[2]),
      };
    case 'sum':
      return sumOf(piece, node);
    default:
      return operandOf(piece, children[0]);
  }
}

const isPresent = (option: Tree): boolean => option.children.length > 0;

function nameOf(piece: Piece, word: Tree): Name {
  const text = piece.text(word);
  return { kind: 'name', at: piece.offset(word), text, key: text.toLowerCase() };
}

function sumOf(piece: Piece, node: Tree): Name | Linear {
  const [sign, first, signs, others] = node.children;
  const terms: Linear['terms'][number][] = [];
  let [constant, mark] = [0n, ''];
  [first, ...others.children].forEach(({ children: [term] }, i) => {
    const isMinus = (option: Tree): boolean => option.end > option.start && piece.text(option) === '-';
    let factor = (i === 0 ? isPresent(sign) && isMinus(sign) : isMinus(signs.children[i - 1])) ? -1n : 1n;
    if (term.rule === 'term_immediate') {
      mark = piece.text(term.children[0]);
      if (isPresent(term.children[1]) && isMinus(term.children[1])) factor = -factor;
    }
    let name: Name | undefined;
    for (const part of term.rule === 'factor'
      ? [term]
      : term.children.filter(({ rule }) => rule === 'factor')) {
      if (part.children[0].rule === 'digits') factor *= piece.integer(part);
      else if (name) throw new PieceError(piece.offset(part), 'syntax', 'expected a number as the scale');
      else name = nameOf(piece, part);
    }
    if (name) terms.push({ name, factor });
    else constant += factor;
  });
  const alone = node.end === node.start + 1 && terms.length === 1;
  return alone ? terms[0].name : { kind: 'linear', at: piece.offset(node), constant, terms, mark };
}
