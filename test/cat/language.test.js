import { describe, expect, it } from 'vitest';
import { executionsUnder, under } from './support.js';

const SC = 'acyclic po | rf | co | fr';

/** Whether two expressions have one value in every execution. */
const same = (a, b, prelude = '') =>
  executionsUnder(`${prelude}\nlet lhs = ${a}\nlet rhs = ${b}\nempty (lhs \\ rhs) | (rhs \\ lhs)`) === 4;

describe('expressions', () => {
  it.each([
    ['po | rf; fr', 'po | (rf; fr)', '(po | rf); fr'],
    ['rf; po^-1 \\ rf; po^-1', 'rf; (po^-1 \\ rf); po^-1', 'rf; po^-1'],
    ['po | rf \\ rf & po', 'po | rf', 'po'],
    ['loc & W * R', '[W]; loc; [R]', 'loc'],
    ['~po & int', 'int \\ po', '~(po & int)'],
    ['(po | fr)+', 'let r = po | fr in r | r; r | r; r; r | r; r; r; r', 'po | fr'],
    ['(po | fr)*', 'id | (po | fr)+', '(po | fr)?'],
    ['po?', 'po | [_]', 'po'],
    ['rf-loc', 'rf', 'po'],
    ['rf ^-1', '(rf) -1', 'rf'],
    ['domain(po)', 'W \\ IW', 'range(po)'],
    ['udr(po)', '~IW', '_'],
    ['FW', 'emptyset', 'IW'],
    ['0', '{}', 'po'],
    ['different-values(loc & W * W)', 'co | co^-1', 'loc & W * W'],
    ['singlestep((co | po)+)', 'co | po', '(co | po)+'],
    ['(fun (a, b) -> a; b)(po, fr)', 'po; fr', 'fr; po'],
    ['let twice f = fun r -> f (f r) in twice (fun r -> r; po^-1) rf', 'rf; po^-1; po^-1', 'rf; po^-1'],
    ['let (a, b) = (po, rf) in b', 'rf', 'po'],
    ['let rec r = po | r; fr; po in r', 'po; (fr; po)*', 'po'],
    ['let rec a = po | b; po and b = a; fr in b', '(po; fr)+', 'po; fr'],
    ['let rec S = IW | range([S]; (co | po)) in S', '_', 'W'],
    ['try missing with po', 'try po with rf', 'rf'],
    ['try po; R with rf', 'rf', 'po'],
    ['if po = po & int then po else rf', 'po', 'rf'],
    ['if IW subset R then po else rf', 'rf', 'po'],
    ["if 'a in {'b, 'a} then po else rf", 'po', 'rf'],
    ['if "v" || not "w" then po else rf', 'po', 'rf'],
    ["match 'b with 'a -> po || 'b -> rf || _ -> co end", 'rf', 'co'],
    ['union({po, rf})', 'union(po ++ rf ++ {})', 'po'],
    ['union(map (fun S -> S * S) (classes-loc(M)))', 'loc', 'M * M'],
    ['union(map (fun S -> S * S) (classes(int)))', 'int', 'loc'],
    ['map (fun e -> e) R', 'R', 'W'],
    ['map (fun (a, b) -> (b, a)) rf', 'rf^-1', 'rf'],
    ['po ∪ rf ∩ W × R', 'begin po | rf end', 'po'],
  ])('%s is %s, and not %s', (expression, equal, other) => {
    const prelude =
      'let rf-loc = rf & loc\nlet rec union S = match S with {} -> 0 || r ++ T -> r | union T end';
    expect([same(expression, equal, prelude), same(expression, other, prelude)]).toEqual([true, false]);
  });

  it('are scoped where they are written', () =>
    expect(same('f(0)', 'po', 'let r = po\nlet f(x) = r\nlet r = rf')).toBe(true));
});

describe('statements', () => {
  it.each([
    ['', 4],
    [SC, 3],
    [`ARM "title" (* a (* nested *) comment *) // another\n# a third\n${SC} as order`, 3],
    ['irreflexive po; fr; po; fr', 3],
    ['irreflexive po | fr', 4],
    ['empty fr', 1],
    ['empty R', 0],
    ['~acyclic po | fr', 1],
    ['~empty fr', 3],
    ['procedure order(r) = acyclic po | r end\ncall order(fr)', 3],
    ['procedure unused(r) = empty r end', 4],
    ['call subseteq(rf, IW * R)', 1],
    ['call total(po?, M)', 0],
    ['forall r in {rf, fr} do acyclic po | r end', 3],
    ['forall e in R do empty [{e}]; fr end', 1],
    ['with r from {po, fr}', 8],
    ['with r from {po, fr}\nempty r', 1],
    ['with r from {}', 0],
    ['with order from linearisations(W \\ IW, 0)', 8],
    // SB's four accesses have six interleavings.
    ['with order from linearisations(M \\ IW, po | rf | fr)', 6],
    ["match 'b with 'a -> empty po || 'b -> empty fr end", 1],
    ['show po, rf\nshow po; fr as pair\nunshow po\ndebug po', 4],
    [`assert empty po & ext\n${SC}`, 3],
    ...['cos', 'cos-opt'].map((file) => [`include "${file}.cat"\n${SC}`, 3]),
    [
      `include "cross.cat"\nwith co from cross(co_locs(co0, partition(W)))\ninclude "communication.cat"\n${SC}`,
      3,
    ],
    ['include "filters.cat"\nacyclic WR(po) | fr', 3],
    ['include "fences.cat"\nacyclic mfence | sync | dmb | fr', 4],
    ['include "sc.cat"', 3],
    ['include "x86tso.cat"', 4],
  ])('%j leaves %i executions of SB', (text, count) => expect(executionsUnder(text)).toBe(count));

  it('include files of the user before ours, and their definitions stay', () => {
    const files = { 'sc.cat': 'include "other.cat"', 'other.cat': 'let bad = fr' };
    expect(executionsUnder('include "sc.cat"\nempty bad', { files })).toBe(1);
  });

  it('follow variants', () => {
    const text = `if "strong" ${SC} else empty fr end`;
    expect([executionsUnder(text, { variants: ['strong'] }), executionsUnder(text)]).toEqual([3, 1]);
  });

  it('can be skipped by name', () => {
    const text = `${SC} as order\nprocedure none(r) = empty r end\ncall none(fr) as fresh`;
    const counts = [[], ['fresh'], ['fresh', 'order']].map((skipChecks) =>
      executionsUnder(text, { skipChecks }),
    );
    expect(counts).toEqual([1, 3, 4]);
  });

  it('raise flags only in allowed executions', () => {
    const flags = 'flag ~acyclic po | fr as weak\nflag ~empty fr as stale';
    expect(under(flags).flags.sort()).toEqual(['stale', 'weak']);
    expect(under(`${flags}\n${SC}`).flags).toEqual(['stale']);
  });

  it('find undefined behaviour only in allowed executions', () => {
    const rule = 'undefined_unless acyclic po | fr as ordered';
    expect([under(rule).undefinedBy, under(`${rule}\n${SC}`).undefinedBy]).toEqual([['ordered'], []]);
  });

  it('declare a set for each tag', () =>
    expect(same('Once | Mb', "tag2events('once)", "enum Kinds = 'once || 'mb\ninstructions R[Kinds]")).toBe(
      true,
    ));
});
