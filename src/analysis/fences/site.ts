import { ALL_PAIRS } from '../../program/annotation.js';
import type { Instruction } from '../../program/instruction.js';
import type { Program, Thread } from '../../program/program.js';
import type { Span } from '../../source/source.js';
import { excerpt } from '../witness/witness.js';
import type { OrderedOperation } from './fences-result.js';
import { covers, fenceKind, type Kind } from './menu.js';

/** Text in place of a span. Of edits at one offset, the one with the lower `order` comes first. */
export interface Edit extends Span {
  readonly text: string;
  readonly order?: number;
}

/** A place where a test can be changed: a gap for new fences, an access, or a fence that is there. */
export interface Site {
  readonly at: number;
  /** The changes that make it stronger. */
  readonly stronger: readonly Kind[];
  /** The text that a change replaces. A gap has none, and takes any number of fences. */
  readonly replaces?: string;
  /** In a C or C++ program, what has the order that it stands for. */
  readonly operation?: OrderedOperation;
  /** For a fence that is there: what it is, and what might do instead, the lightest first. */
  readonly fence?: { readonly kind: Kind; readonly weaker: readonly Kind[] };
}

/** What stands at each changed site. Nothing at the site of a fence drops it. */
export type Changes = ReadonlyMap<Site, readonly Kind[]>;

/** How one test's text can be changed. Of equally good sites, the earlier is chosen. */
export interface Editor {
  readonly sites: readonly Site[];
  edits(changes: Changes): Edit[];
  /** Present where there is no text to edit: gives the changed program. */
  readonly apply?: (changes: Changes) => Program;
}

const WRITE_THEN_WRITE = fenceKind('', ['WW']).strength;

export const isAccess = (instruction: Instruction): boolean => 'address' in instruction;

export const loops = ({ code }: Thread): boolean =>
  code.some((each, index) => 'target' in each && each.target <= index);

/** The fences that are written as such. RCU's are brackets, which it would make no sense to drop singly. */
export function fenceSites(program: Program, menu: readonly Kind[]): Map<Site, Span> {
  const code = program.threads.flatMap((thread) => thread.code);
  const taken = new Set(code.filter(isAccess).map(({ span }) => span.start));
  const sites = new Map<Site, Span>();
  let afterStore = false;
  for (const instruction of code) {
    const { span } = instruction;
    if (isAccess(instruction)) afterStore = instruction.op === 'store';
    if (instruction.op !== 'fence' || taken.has(span.start)) continue;
    const text = excerpt(program, span);
    if (/rcu/i.test(text)) continue;
    taken.add(span.start);
    const pairs = ALL_PAIRS.filter((pair) => instruction.annotation.sets.includes(`F.${pair}`));
    const plain = (name: string): string => name.replace(/\s/g, '').toLowerCase();
    const offered = menu.find(({ name }) => plain(name) === plain(text));
    const kind = offered ?? fenceKind(text, pairs);
    // Only of a fence that orders pairs of accesses is it known what else is stronger.
    const stronger = menu.filter(
      (other) => kind.strength > 0 && other.weight > kind.weight && covers(other, kind.strength),
    );
    // Where a machine has one fence for both, a writer's is better called `release` than `acquire`.
    const fits = (other: Kind): number => +(afterStore && covers(other, WRITE_THEN_WRITE));
    const weaker = menu
      .filter((other) => other.weight < kind.weight)
      .sort((a, b) => a.weight - b.weight || fits(b) - fits(a));
    sites.set({ at: span.start, stronger, replaces: text, fence: { kind, weaker } }, span);
  }
  return sites;
}
