import { cyclePartsOf, type Stretch } from '../../analysis/explain/cycle-parts.js';
import type { Reason } from '../../analysis/explain/explain-result.js';
import { primitiveEdges } from '../../analysis/explain/steps.js';
import type { WitnessEdge, WitnessEvent } from '../../analysis/results.js';
import { listed } from '../trace-text.js';
import { counted } from '../words.js';
import { agreeing, capitalized, dependencyName, Mentions } from './mentions.js';

/** A sentence about a longer cycle names its first steps and counts the rest. */
const MOST_CLAUSES = 4;

const GRACE_PERIOD = /^Sync-s?rcu$/;
const READ_SIDE = /^(Rcu|Srcu)-(un)?lock$/;

/** Why a candidate is forbidden, in a sentence or two. Each clause has a line. */
export function reasonSentences(reason: Reason, dialect: string, model: string): string[] {
  const { kind, witness, events, axiom } = reason;
  const mentions = new Mentions(witness, dialect);
  if (kind === 'no-choice') return [`${model} has to choose an order or a relation here, and none fits.`];
  if (kind === 'nothing') return [`${model} requires something that the execution does not have.`];
  if (kind === 'event') return [`${model} does not allow ${mentions.whose(events[0])} here.`];
  const broken = brokenUpdate(reason, mentions);
  if (broken) return broken;

  const { stretches, links } = cyclePartsOf(reason);
  if (links.length === 0 || (kind === 'pair' && !isClosed(reason))) {
    const [first, second] = events.map((event) => mentions.whose(event));
    const check = axiom && axiom.name !== axiom.text ? `The check '${axiom.name}'` : `A check of ${model}`;
    return [
      `${check} rules out ${second ? `the pair of ${first} and ${second}` : `a cycle through ${first}`}.`,
    ];
  }
  const isRcu = ({ edges }: Stretch): boolean => edges.some(({ relation }) => relation.endsWith('^-1'));
  const rcu = stretches.some(isRcu) ? rcuClause(stretches, mentions) : undefined;
  const handovers = handoversOf(stretches, links, mentions);
  const isTold = (part: Stretch | WitnessEdge): boolean =>
    handovers.some(({ parts }) => parts.includes(part));
  const orders = stretches
    .filter((stretch) => !isTold(stretch) && !(rcu && passesRcu(stretch, mentions)))
    .map((stretch) => orderClause(stretch, reason, links, mentions));
  const clauses = shortened(
    [...(rcu ? [rcu] : []), ...handovers.map(({ clause }) => clause), ...orders],
    (more) => `so on, ${more} more times`,
  );
  const needs = shortened(
    needsOf(
      links.filter((link) => !isTold(link)),
      mentions,
    ),
    (more) => `so on, through ${counted(more, 'more thread')}`,
  );
  const lead = (need: string, i: number): string =>
    i === 0 ? need.replace(' to ', ' would have to ') : need;
  return [
    ...sentence(clauses, '.'),
    ...sentence(needs.map(lead), ', which closes a cycle.', clauses.length > 0 ? 'Yet ' : ''),
  ];
}

/** What sets each reason apart from the others, such as who takes a lock first. It may be empty. */
export function distinctions(reasons: readonly Reason[], dialect: string): string[] {
  const facts = reasons.map((reason) => {
    const mentions = new Mentions(reason.witness, dialect);
    return cyclePartsOf(reason).links.map((link) => {
      const { thread, verb, object } = linkPhrase(link, mentions);
      return `${thread} ${verb}${verb.endsWith('s') ? 'es' : 's'} ${object}`;
    });
  });
  return facts.map((own, i) => {
    const rarity = (fact: string): number => facts.filter((other) => other.includes(fact)).length;
    const chosen: string[] = [];
    let rivals = facts.filter((_, j) => j !== i);
    for (const fact of own.toSorted((a, b) => +isLocking(b) - +isLocking(a) || rarity(a) - rarity(b))) {
      const left = rivals.filter((other) => other.includes(fact));
      if (left.length < rivals.length && chosen.length < 2) chosen.push(fact);
      rivals = left;
    }
    return chosen.join(' and ');
  });
}

const isLocking = (fact: string): boolean => fact.includes(' takes ');

/** A pair is a cycle in effect if one side of an intersection leads back. */
function isClosed({ steps, events }: Reason): boolean {
  return primitiveEdges(steps).some(
    ({ from, to, relation }) => (relation.endsWith('^-1') ? from : to) === events[0],
  );
}

function brokenUpdate({ kind, steps }: Reason, mentions: Mentions): string[] | undefined {
  const [update, missed, overwritten, ...rest] = primitiveEdges(steps);
  const isBroken = kind === 'pair' && update?.relation === 'rmw' && overwritten?.relation.startsWith('co');
  if (!isBroken || rest.length > 0) return undefined;
  const [read, write] = [mentions.events[update.from], mentions.events[update.to]];
  const where = read.line === write.line ? `line ${read.line}` : `lines ${read.line} and ${write.line}`;
  return [
    `${capitalized(mentions.thread(update.from))} reads and writes ${read.location} in one atomic step (${where}).`,
    `Yet ${mentions.whose(missed.to)} would have to come between that read and that write.`,
  ];
}

function orderClause(
  { from, to, edges }: Stretch,
  { reliesOn = [] }: Reason,
  links: readonly WitnessEdge[],
  mentions: Mentions,
): string {
  const { events } = mentions;
  if (edges.every(({ relation }) => relation === 'same-access'))
    return `${mentions.whose(from)} and its ${mentions.bare(to)} are one access, which takes effect all at once`;
  const passed = [from, ...edges.map((edge) => edge.to)];
  const isInstruction = (index: number): boolean =>
    events[index].kind === 'fence' || (events[index].kind === 'mark' && index !== from && index !== to);
  const means = [
    ...new Set(edges.flatMap(({ relation }) => dependencyName(relation) ?? [])),
    ...mentions.instructions(passed.filter((index) => isInstruction(index) || reliesOn.includes(index))),
  ];
  // Where the cycle goes through a third thread's write, the order must hold for that write too.
  const source = links.find((link) => link.to === from && link.relation === 'rf')?.from;
  const isCumulative =
    events[from].kind !== 'mark' && links.some((link) => link.to === source && link.relation !== 'rf');
  const first = `${mentions.whose(from)}${isCumulative ? ', and the write that it sees,' : ''}`;
  const pair = `${first} before its ${mentions.bare(to)}`;
  if (means.length > 0) return `${agreeing(means, 'order')} ${pair}`;
  if (events[from].kind === 'mark' || events[to].kind === 'mark') return `locking orders ${pair}`;
  if (edges.every(({ relation }) => relation === 'rmw')) return `one atomic step has ${pair}`;
  if (events[from].location === events[to].location)
    return `accesses to one location stay in order, so ${first} comes before its ${mentions.bare(to)}`;
  return `the model keeps ${pair}`;
}

/** Where the cycle follows a lock from one thread to the next, with no help from a fence. */
function handoversOf(
  stretches: readonly Stretch[],
  links: readonly WitnessEdge[],
  mentions: Mentions,
): { clause: string; parts: (Stretch | WitnessEdge)[] }[] {
  const { events } = mentions;
  const isPlain = ({ edges }: Stretch): boolean =>
    edges.every(({ to }) => events[to].kind !== 'fence') &&
    edges.every(({ relation }) => !dependencyName(relation));
  const handovers = links.flatMap((link) => {
    const before = stretches.find(({ to }) => to === link.from);
    const after = stretches.find(({ from }) => from === link.to);
    if (!isLock(events[link.from]) || link.relation !== 'rf' || !before || !after) return [];
    if (![before, after].every(isPlain) || [before.from, after.to].some((end) => isLock(events[end])))
      return [];
    const passing = `${mentions.thread(link.to)} takes ${events[link.to].location} after ${mentions.thread(link.from)} releases it`;
    const clause = `${passing}, which orders ${mentions.whose(before.from)} before ${mentions.whose(after.to)}`;
    return { clause, parts: [before, link, after] };
  });
  return handovers.length < links.length ? handovers : [];
}

const isLock = ({ label }: WitnessEvent): boolean => /^(LKR|LKW|UL|(read-)?(un)?lock)$/.test(label);

const passesRcu = ({ edges }: Stretch, { events }: Mentions): boolean =>
  edges.some(({ from, to }) =>
    [from, to].some((end) => GRACE_PERIOD.test(events[end].label) || READ_SIDE.test(events[end].label)),
  );

function rcuClause(stretches: readonly Stretch[], mentions: Mentions): string | undefined {
  const edges = stretches.flatMap((stretch) => stretch.edges);
  const labelled = (label: RegExp): number[] =>
    [...new Set(edges.flatMap(({ from, to }) => [from, to]))].filter((end) =>
      label.test(mentions.events[end].label),
    );
  const [periods, starts] = [labelled(GRACE_PERIOD), labelled(/^(Rcu|Srcu)-lock$/)];
  if (periods.length === 0 || starts.length === 0) return undefined;
  const section = (start: number): string =>
    `${mentions.thread(start)}'s (from line ${mentions.events[start].line})`;
  if (periods.length === 1 && starts.length === 1) {
    const { line } = mentions.events[starts[0]];
    return `${mentions.thread(starts[0])}'s read-side critical section (from line ${line}) cannot span the whole grace period of ${mentions.whose(periods[0])}`;
  }
  const sections = `${counted(starts.length, 'read-side critical section')}${starts.length > 3 ? '' : `, ${listed(starts.map(section))},`}`;
  return `a read-side critical section cannot span a whole grace period, so ${sections} cannot make up for ${counted(periods.length, 'grace period')}`;
}

/** What each thread must do for the cycle to close: "thread 1 to see … and miss …". */
function needsOf(links: readonly WitnessEdge[], mentions: Mentions): string[] {
  const byThread = new Map<string, Set<string>>();
  const actor = (link: WitnessEdge): number => (link.relation === 'fr' ? link.from : link.to);
  for (const link of links.toSorted((a, b) => actor(a) - actor(b))) {
    const { thread, verb, object } = linkPhrase(link, mentions);
    byThread.set(thread, (byThread.get(thread) ?? new Set<string>()).add(`${verb} ${object}`));
  }
  return [...byThread].map(([thread, deeds]) => `${thread} to ${listed([...deeds])}`);
}

function linkPhrase(
  { from, to, relation }: WitnessEdge,
  mentions: Mentions,
): Record<'thread' | 'verb' | 'object', string> {
  const [a, b] = [mentions.events[from], mentions.events[to]];
  if (isLock(a) && isLock(b) && a.thread !== b.thread) {
    return {
      thread: mentions.thread(from),
      verb: 'take',
      object: `${a.location} before ${mentions.thread(to)}`,
    };
  }
  const [actor, write] = relation === 'fr' ? [from, to] : [to, from];
  const verb = relation === 'rf' ? 'see' : relation === 'fr' ? 'miss' : 'overwrite';
  const own = `its own ${relation === 'fr' ? '' : 'later '}${mentions.bare(write)}`;
  return {
    thread: mentions.thread(actor),
    verb,
    object: a.thread === b.thread ? own : mentions.whose(write),
  };
}

function shortened(clauses: readonly string[], rest: (more: number) => string): string[] {
  if (clauses.length <= MOST_CLAUSES) return [...clauses];
  return [...clauses.slice(0, MOST_CLAUSES - 1), rest(clauses.length - MOST_CLAUSES + 1)];
}

function sentence(clauses: readonly string[], end: string, opening = ''): string[] {
  return clauses.map((clause, i) => {
    const isLast = i === clauses.length - 1;
    const line = i === 0 ? capitalized(opening + clause) : isLast ? `and ${clause}` : clause;
    return line + (isLast ? end : ',');
  });
}
