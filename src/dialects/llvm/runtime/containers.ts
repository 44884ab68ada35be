// The parts of libstdc++'s containers that are not in its headers. The offsets are those of its ABI.
import { constant, type Expression } from '../../../program/expression.js';
import { integer } from '../../../program/value.js';
import {
  apply,
  applyTo,
  below,
  both,
  choice,
  differs,
  either,
  equal,
  isZero,
  minus,
  or,
  plus,
  term,
  times,
  xor,
  type Term,
} from '../flow/algebra.js';
import { named, type Routine, type RoutineBuilder, type Routines } from './routine.js';

// A node of a red-black tree. The header's parent is the root, and its children are the first and the last node.
const [PARENT, LEFT, RIGHT] = [8, 16, 24];
const [RED, BLACK] = [0, 1];

const other = (side: Term): Expression => minus(LEFT + RIGHT, side);

class Tree {
  constructor(
    private readonly code: RoutineBuilder,
    private readonly header: Expression,
  ) {}

  get(node: Expression, link: Term): Expression {
    return this.code.load(plus(node, link), 8);
  }

  set(node: Expression, link: Term, to: Term): void {
    this.code.store(plus(node, link), 8, to);
  }

  paint(node: Expression, colour: Term): void {
    this.code.store(node, 4, colour);
  }

  /** A missing node is black. */
  isRed(node: Expression): Expression {
    const isRed = this.code.variable(0);
    this.code.when(node, () => this.code.set(isRed, equal(this.code.load(node, 4), RED)));
    return isRed;
  }

  isRoot(node: Expression): Expression {
    return equal(node, this.get(this.header, PARENT));
  }

  sideOf(node: Expression, parent: Expression): Expression {
    return choice(equal(this.get(parent, LEFT), node), LEFT, RIGHT);
  }

  furthest(from: Expression, side: Term): Expression {
    const node = this.code.variable(from);
    this.code.while(
      () => this.get(node, side),
      () => this.code.set(node, this.get(node, side)),
    );
    return node;
  }

  /** Makes `child`, which may be missing, a child of `parent`. */
  attach(parent: Expression, link: Term, child: Expression): void {
    this.set(parent, link, child);
    this.code.when(child, () => this.set(child, PARENT, parent));
  }

  replace(node: Expression, by: Expression): void {
    const parent = this.get(node, PARENT);
    this.attach(parent, choice(equal(parent, this.header), PARENT, this.sideOf(node, parent)), by);
  }

  /** The node goes down on `side`. */
  rotate(node: Expression, side: Term): void {
    const child = this.get(node, other(side));
    this.attach(node, other(side), this.get(child, side));
    this.replace(node, child);
    this.attach(child, side, node);
  }
}

/** The next node towards `side`. */
const step =
  (side: number): Routine =>
  (code, start) => {
    const tree = new Tree(code, start);
    const parentOf = (node: Expression): Expression => tree.get(node, PARENT);
    // Only the header is red and its own grandparent. Before it comes the last node.
    if (side === LEFT)
      code.when(tree.isRed(start), () =>
        code.when(equal(parentOf(parentOf(start)), start), () => code.return(tree.get(start, RIGHT))),
      );
    const child = tree.get(start, side);
    code.when(child, () => code.return(tree.furthest(child, other(side))));
    const [node, parent] = [code.variable(start), code.variable(parentOf(start))];
    code.while(
      () => equal(node, tree.get(parent, side)),
      () => {
        code.set(node, parent);
        code.set(parent, parentOf(parent));
      },
    );
    // From the last node, the climb may have gone through the header and back to the root.
    return choice(equal(tree.get(node, side), parent), node, parent);
  };

const insert: Routine = (code, onLeft, added, under, header) => {
  const tree = new Tree(code, header);
  const end = code.snapshot(choice(onLeft, LEFT, RIGHT));
  tree.paint(added, RED);
  for (const link of [LEFT, RIGHT]) tree.set(added, link, 0);
  tree.attach(under, end, added);
  code.when(
    equal(under, header),
    () => [PARENT, RIGHT].forEach((link) => tree.set(header, link, added)),
    () => code.when(equal(under, tree.get(header, end)), () => tree.set(header, end, added)),
  );
  const node = code.variable(added);
  code.while(
    () => both(isZero(tree.isRoot(node)), tree.isRed(tree.get(node, PARENT))),
    () => {
      const parent = tree.get(node, PARENT);
      const grandparent = tree.get(parent, PARENT);
      const side = tree.sideOf(parent, grandparent);
      const uncle = tree.get(grandparent, other(side));
      tree.paint(grandparent, RED);
      const recolour = (): void => {
        for (const each of [parent, uncle]) tree.paint(each, BLACK);
        code.set(node, grandparent);
      };
      code.when(tree.isRed(uncle), recolour, () => {
        code.when(
          equal(node, tree.get(parent, other(side))),
          () => (tree.rotate(parent, side), code.set(node, parent)),
        );
        tree.paint(tree.get(node, PARENT), BLACK);
        tree.rotate(grandparent, other(side));
      });
    },
  );
  tree.paint(tree.get(header, PARENT), BLACK);
};

const erase: Routine = (code, erased, header) => {
  const tree = new Tree(code, header);
  const [left, right] = [tree.get(erased, LEFT), tree.get(erased, RIGHT)];
  // `node` takes the place of the one that leaves the tree's shape, under `parent`.
  const [node, parent] = [code.variable(or(left, right)), code.variable(tree.get(erased, PARENT))];
  const wasRed = code.variable(tree.isRed(erased));
  const bySuccessor = (): void => {
    const next = tree.furthest(right, LEFT);
    code.set(wasRed, tree.isRed(next));
    code.set(node, tree.get(next, RIGHT));
    code.set(parent, next);
    code.when(differs(next, right), () => {
      code.set(parent, tree.get(next, PARENT));
      tree.attach(parent, LEFT, node);
      tree.attach(next, RIGHT, right);
    });
    tree.attach(next, LEFT, left);
    tree.replace(erased, next);
    tree.paint(next, code.load(erased, 4));
  };
  code.when(both(left, right), bySuccessor, () => {
    tree.replace(erased, node);
    for (const side of [LEFT, RIGHT]) {
      code.when(equal(tree.get(header, side), erased), () =>
        code.when(
          node,
          () => tree.set(header, side, tree.furthest(node, side)),
          () => tree.set(header, side, parent),
        ),
      );
    }
  });
  code.returnIf(wasRed, erased);
  code.while(
    () => isZero(either(tree.isRoot(node), tree.isRed(node))),
    () => {
      const side = code.snapshot(tree.sideOf(node, parent));
      const sibling = (): Expression => tree.get(parent, other(side));
      code.when(tree.isRed(sibling()), () => {
        tree.paint(sibling(), BLACK);
        tree.paint(parent, RED);
        tree.rotate(parent, side);
      });
      const hasRed = (link: Term): Expression => tree.isRed(tree.get(sibling(), link));
      code.when(either(hasRed(LEFT), hasRed(RIGHT)), () => {
        code.when(isZero(hasRed(other(side))), () => tree.rotate(sibling(), other(side)));
        tree.paint(sibling(), code.load(parent, 4));
        for (const each of [parent, tree.get(sibling(), other(side))]) tree.paint(each, BLACK);
        tree.rotate(parent, side);
        code.return(erased);
      });
      tree.paint(sibling(), RED);
      code.set(node, parent);
      code.set(parent, tree.get(parent, PARENT));
    },
  );
  code.when(node, () => tree.paint(node, BLACK));
  return erased;
};

// A node of a circular list.
const [NEXT, PREVIOUS] = [0, 8];

const neighbour = (code: RoutineBuilder, node: Expression, link: number): Expression =>
  code.load(plus(node, link), 8);

function link(code: RoutineBuilder, first: Expression, second: Expression): void {
  code.store(plus(first, NEXT), 8, second);
  code.store(plus(second, PREVIOUS), 8, first);
}

const LISTS: Routines = {
  _ZNSt8__detail15_List_node_base7_M_hookEPS0_(code, node, position) {
    link(code, neighbour(code, position, PREVIOUS), node);
    link(code, node, position);
  },
  _ZNSt8__detail15_List_node_base9_M_unhookEv: (code, node) =>
    link(code, neighbour(code, node, PREVIOUS), neighbour(code, node, NEXT)),
  _ZNSt8__detail15_List_node_base11_M_transferEPS0_S1_(code, position, first, end) {
    code.returnIf(equal(position, end), 0);
    const last = neighbour(code, end, PREVIOUS);
    link(code, neighbour(code, first, PREVIOUS), end);
    link(code, neighbour(code, position, PREVIOUS), first);
    link(code, last, position);
  },
  _ZNSt8__detail15_List_node_base10_M_reverseEv(code, head) {
    const node = code.variable(head);
    code.while(() => {
      const [next, previous] = [neighbour(code, node, NEXT), neighbour(code, node, PREVIOUS)];
      code.store(plus(node, NEXT), 8, previous);
      code.store(plus(node, PREVIOUS), 8, next);
      code.set(node, next);
      return differs(node, head);
    });
  },
  _ZNSt8__detail15_List_node_base4swapERS0_S1_(code, a, b) {
    const ends = [a, b].map((head) => [head, neighbour(code, head, NEXT), neighbour(code, head, PREVIOUS)]);
    [b, a].forEach((head, i) => {
      const [old, first, last] = ends[i];
      code.when(
        equal(first, old),
        () => link(code, head, head),
        () => (link(code, head, first), link(code, last, head)),
      );
    });
  },
};

// A hash table's policy has its greatest load as a `float`, and then the size at which it must grow.

const loadFactor = (code: RoutineBuilder, policy: Expression): Expression =>
  applyTo('singleToDouble', code.load(policy, 4));

function chooseBuckets(code: RoutineBuilder, policy: Expression, least: Term): Expression {
  const buckets = code.snapshot(or(least, 1));
  const room = apply('floatMultiply', applyTo('unsignedToDouble', buckets), loadFactor(code, policy));
  code.store(plus(policy, 8), 8, choice(term(least), applyTo('doubleToInteger', room), 0));
  return buckets;
}

const FEWEST_BUCKETS = 13;

const HASHING: Routines = {
  _ZNKSt8__detail20_Prime_rehash_policy11_M_next_bktEm: (code, policy, least) =>
    chooseBuckets(code, policy, least),
  _ZNKSt8__detail20_Prime_rehash_policy14_M_need_rehashEmmm(code, policy, buckets, size, added) {
    const total = plus(size, added);
    code.when(isZero(below(code.load(plus(policy, 8), 8), total)), () => code.return([0, 0]));
    const needed = applyTo(
      'doubleToInteger',
      apply('floatDivide', applyTo('unsignedToDouble', total), loadFactor(code, policy)),
    );
    const larger = (a: Term, b: Term): Expression => choice(below(a, b), b, a);
    return [
      1,
      chooseBuckets(code, policy, larger(larger(plus(needed, 1), times(buckets, 2)), FEWEST_BUCKETS)),
    ];
  },
  // FNV-1a. No program may count on which hash it gets.
  _ZSt11_Hash_bytesPKvmm(code, bytes, size, seed) {
    const hash = code.variable(seed);
    code.count(
      (index) => below(index, size),
      (index) =>
        code.set(hash, times(xor(hash, code.load(plus(bytes, index), 1)), constant(integer(0x100000001b3n)))),
    );
    return hash;
  },
};

export const CONTAINERS: Routines = {
  ...LISTS,
  ...HASHING,
  ...named(
    '_ZSt18_Rb_tree_incrementPSt18_Rb_tree_node_base _ZSt18_Rb_tree_incrementPKSt18_Rb_tree_node_base',
    step(RIGHT),
  ),
  ...named(
    '_ZSt18_Rb_tree_decrementPSt18_Rb_tree_node_base _ZSt18_Rb_tree_decrementPKSt18_Rb_tree_node_base',
    step(LEFT),
  ),
  _ZSt29_Rb_tree_insert_and_rebalancebPSt18_Rb_tree_node_baseS0_RS_: insert,
  _ZSt28_Rb_tree_rebalance_for_erasePSt18_Rb_tree_node_baseRS_: erase,
};
