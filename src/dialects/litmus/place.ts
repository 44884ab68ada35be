import { listed, type Tree } from '../../syntax/grammar.js';
import { PieceError, type Piece } from './piece.js';

/** What holds a value. A symbolic register, `%x`, may belong to no one thread. */
export type Place =
  | { readonly kind: 'register'; readonly thread: number | undefined; readonly name: string }
  | { readonly kind: 'memory'; readonly name: string; readonly index?: number };

/** A value as a test writes it. `0:L` is a label in the initial state and a register in a condition. */
export type Literal =
  | { readonly kind: 'integer'; readonly value: bigint }
  | { readonly kind: 'address'; readonly name: string; readonly index?: number }
  | { readonly kind: 'contents'; readonly name: string }
  | { readonly kind: 'register'; readonly thread: number | undefined; readonly name: string }
  | { readonly kind: 'array'; readonly cells: readonly Literal[] };

export function placeOf(piece: Piece, place: Tree): Place {
  const [node] = place.children;
  const [first, second, third] = node.children;
  switch (node.rule) {
    case 'place_register': {
      const thread = /^P?(\d{1,9})$/i.exec(piece.text(first));
      if (thread) return { kind: 'register', thread: Number(thread[1]), name: piece.text(third) };
      if (/^(green|red|blue|magenta|yellow|cyan|white|black|t\d+)$/.test(piece.text(third))) {
        throw new PieceError(piece.offset(node), 'unsupported', 'memory tags are not modelled');
      }
      throw new PieceError(piece.offset(node), 'syntax', `expected a thread's number before ':'`);
    }
    case 'place_cell':
      return { kind: 'memory', name: piece.text(first), index: Number(piece.integer(third)) };
    default: {
      const name = piece.text(node.rule === 'place_contents' ? second : first);
      return name.startsWith('%') ? { kind: 'register', thread: undefined, name } : { kind: 'memory', name };
    }
  }
}

export function literalOf(piece: Piece, node: Tree): Literal {
  switch (node.rule) {
    case 'integer':
      return { kind: 'integer', value: piece.integer(node) };
    case 'value_array':
      return { kind: 'array', cells: listed(node.children[1]).map((cell) => literalOf(piece, cell)) };
    case 'scalar_address':
      return literalOf(piece, node.children[1]);
    case 'initialValue_wrapped': {
      const macro = piece.text(node.children[0]);
      if (/^ATOMIC(64|_LONG|_VAR)?_INIT$/.test(macro)) return literalOf(piece, node.children[2]);
      throw new PieceError(piece.offset(node), 'syntax', `expected a value, but found '${macro}(...)'`);
    }
    case 'place': {
      const place = placeOf(piece, node);
      if (place.kind === 'register') return place;
      return { ...place, kind: node.children[0].rule === 'place_contents' ? 'contents' : 'address' };
    }
    default:
      return literalOf(piece, node.children[0]);
  }
}
