import type { Choices, Menu } from './choices.js';
import { FALSE, TRUE, type Formula } from './decision-diagrams.js';
import type { ExpandedEvent, Expansions } from './expansions.js';
import { INITIAL, locationCount, writesTo, type Skeleton } from './skeleton.js';

/** For each event, or row by row for each pair of events, the tests in which it is a member. */
export type Formulas = Formula[];

/** An event that some tests of a skeleton have. */
interface PossibleEvent {
  /** The access that it belongs to, or that it stands before. `INITIAL` for an initial write. */
  readonly access: number;
  readonly thread: number;
  /** Absent for a fence. */
  readonly location: number | undefined;
  readonly exists: Formula;
  readonly sets: ReadonlyMap<string, Formula>;
}

/** The base relations that `SymbolicEvents` can give. */
export const KNOWN_RELATIONS: readonly string[] = [
  ...['po', 'loc', 'int', 'ext', 'rf', 'co', 'amo', 'lxsx', 'same-instance'],
  ...['addr', 'data', 'ctrl', 'pick-addr', 'pick-data', 'pick-ctrl'],
];

/** Those that are empty, since no generated test has mixed sizes or pairs. */
export const EMPTY_RELATIONS: readonly string[] = ['same-access', 'amo-pair'];

const INITIAL_SETS = new Map(['W', 'IW', 'NA'].map((set) => [set, TRUE]));

const stage = (role: string): number => ['before', 'read', 'write', 'after'].indexOf(role.split(' ')[0]);

/** The events and the base relations of all the tests of one program, as one model sees them. */
export class SymbolicEvents {
  /** In program order, after the initial writes. */
  private readonly events: PossibleEvent[] = [];
  private readonly links: { name: string; from: number; to: number; when: Formula }[] = [];

  constructor(
    private readonly choices: Choices,
    expansions: Expansions,
  ) {
    const { program, accesses } = choices;
    for (let location = 0; location < locationCount(program); location++)
      this.events.push({ access: INITIAL, thread: INITIAL, location, exists: TRUE, sets: INITIAL_SETS });
    accesses.forEach(({ fence, form }, access) => {
      this.add(access, fence, expansions.fences);
      this.add(access, form, expansions.forms);
    });
  }

  get size(): number {
    return this.events.length;
  }

  all(): Formulas {
    return this.events.map(({ exists }) => exists);
  }

  set(name: string, skeleton: Skeleton): Formulas {
    if (name !== 'FW') return this.events.map((event) => memberOf(event, name));
    // A test's condition names the locations that have several writes.
    return this.events.map((event) => {
      const writes = event.location === undefined ? 0 : writesTo(skeleton, event.location).length;
      return writes > 1 && skeleton[event.access]?.rank === writes ? memberOf(event, 'W') : FALSE;
    });
  }

  relation(name: string, skeleton: Skeleton): Formulas {
    const { events, size, choices } = this;
    const { diagrams } = choices;
    const pairs: Formulas = new Array<Formula>(size * size).fill(FALSE);
    const relate = (
      holds: (a: PossibleEvent, b: PossibleEvent, inOrder: boolean) => boolean,
      from?: string,
      to?: string,
    ): Formulas => {
      for (let i = 0; i < size; i++) {
        const source = from ? memberOf(events[i], from) : events[i].exists;
        for (let j = 0; source !== FALSE && j < size; j++) {
          if (holds(events[i], events[j], i < j))
            pairs[i * size + j] = diagrams.and(source, to ? memberOf(events[j], to) : events[j].exists);
        }
      }
      return pairs;
    };
    const rank = ({ access }: PossibleEvent): number => (access === INITIAL ? 0 : skeleton[access].rank);
    const kind = name.replace('pick-', '');
    switch (kind) {
      case 'po':
        return relate((a, b, inOrder) => inOrder && a.thread === b.thread && a.thread !== INITIAL);
      case 'int':
        return relate((a, b) => a.thread === b.thread && a.thread !== INITIAL);
      case 'ext':
        return relate((a, b) => a.thread !== b.thread);
      case 'loc':
        return relate((a, b) => a.location === b.location && a.location !== undefined);
      case 'rf':
        return relate(
          (a, b) => a.location === b.location && skeleton[b.access]?.source === a.access,
          'W',
          'R',
        );
      case 'co':
        return relate((a, b) => a.location === b.location && rank(a) < rank(b), 'W', 'W');
      case 'addr':
      case 'data':
      case 'ctrl':
        return this.dependencies(kind, kind !== name, pairs);
    }
    for (const link of this.links) {
      const at = link.from * size + link.to;
      if (link.name === name) pairs[at] = diagrams.or(pairs[at], link.when);
    }
    return pairs;
  }

  private dependencies(kind: string, withPicks: boolean, pairs: Formulas): Formulas {
    const { events, size, choices } = this;
    const { diagrams, accesses, program } = choices;
    accesses.forEach(({ dependency: menu }, access) => {
      for (const dependency of menu.options) {
        if (dependency?.kind !== kind || (dependency.picked && !withPicks)) continue;
        const chosen = choices.where(menu, (option) => option === dependency);
        const reached = (event: PossibleEvent): Formula => {
          if (kind === 'ctrl')
            return event.thread === program[access].thread && event.access >= access ? event.exists : FALSE;
          if (event.access !== access || event.location === undefined) return FALSE;
          return kind === 'addr' ? event.exists : memberOf(event, 'W');
        };
        events.forEach((source, i) => {
          const starts =
            source.access === dependency.from ? diagrams.and(chosen, memberOf(source, 'R')) : FALSE;
          for (let j = i + 1; starts !== FALSE && j < size; j++)
            pairs[i * size + j] = diagrams.or(pairs[i * size + j], diagrams.and(starts, reached(events[j])));
        });
      }
    });
    return pairs;
  }

  /** Adds the events of every option of a choice. */
  private add<Option>(
    access: number,
    menu: Menu<Option>,
    expansions: ReadonlyMap<Option, readonly ExpandedEvent[]>,
  ): void {
    const { diagrams, program } = this.choices;
    const { thread, location } = program[access];
    const expanded = menu.options.map((option) => expansions.get(option)!);
    const roles = [...new Set(expanded.flat().map(({ role }) => role))].sort((a, b) => stage(a) - stage(b));
    const made = roles.map((role) => expanded.map((events) => events.find((event) => event.role === role)));
    const first = this.size;
    made.forEach((byOption, i) => {
      const where = (wanted: (event: ExpandedEvent, option: number) => boolean): Formula =>
        diagrams.where(menu, (option) => byOption[option] !== undefined && wanted(byOption[option], option));
      const names = new Set(byOption.flatMap((event) => event?.sets ?? []));
      this.events.push({
        access,
        thread,
        location: names.has('F') ? undefined : location,
        exists: where(() => true),
        sets: new Map([...names].map((name) => [name, where(({ sets }) => sets.includes(name))])),
      });
      for (const name of roles[i] === 'write' && roles[i - 1] === 'read' ? ['amo', 'lxsx'] : [])
        this.links.push({
          name,
          from: first + i - 1,
          to: first + i,
          when: where(({ pairedBy }) => pairedBy === name),
        });
      made.forEach((others, j) => {
        const when = where(({ instance }, option) => others[option]?.instance === instance);
        this.links.push({ name: 'same-instance', from: first + i, to: first + j, when });
      });
    });
  }
}

const memberOf = ({ sets }: PossibleEvent, set: string): Formula => sets.get(set) ?? FALSE;
