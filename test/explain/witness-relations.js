// Checks an explanation against its own witness alone, with nothing from src/.

const PRIMITIVE = /^(po|po-loc|(rf|co|fr)[ei]?|rmw|addr|data|ctrl)$/;

/** Whether an edge of one of the basic relations holds; undefined for any other relation. */
function holds({ events, edges }, from, to, relation) {
  const inverted = /^([\w-]+)\^-1$/.exec(relation);
  if (inverted) return holds({ events, edges }, to, from, inverted[1]);
  if (!PRIMITIVE.test(relation)) return undefined;
  const next = (event, name) => edges.filter((e) => e.from === event && e.relation === name).map((e) => e.to);
  const after = (event, name) => {
    const reached = new Set(next(event, name));
    for (const other of reached) for (const further of next(other, name)) reached.add(further);
    return [...reached];
  };
  const [a, b] = [events[from], events[to]];
  const [, name, side] = /^(rf|co|fr)([ei])$/.exec(relation) ?? [relation, relation];
  if (side && (a.thread === b.thread) !== (side === 'i')) return false;
  // The kernel's model chooses the order of its lock events itself, so a witness does not have it.
  if (/^(rf|co|fr)$/.test(name) && [a, b].some(({ kind }) => kind === 'mark'))
    return a.location === b.location;
  if (name === 'rmw' && a.kind === 'mark') return next(from, 'po').includes(to) && a.location === b.location;
  switch (name) {
    case 'po-loc':
      return a.location === b.location && after(from, 'po').includes(to);
    case 'po':
    case 'co':
      return after(from, name).includes(to);
    case 'fr':
      return (
        from !== to &&
        edges.some((e) => e.relation === 'rf' && e.to === from && after(e.from, 'co').includes(to))
      );
    case 'ctrl':
      // A witness has only the first control edge of a read, and none into a fence.
      return (
        after(from, 'po').includes(to) &&
        (b.kind === 'fence' || next(from, name).some((first) => first <= to))
      );
    default:
      return next(from, name).includes(to);
  }
}

export const allSteps = (steps) => steps.flatMap((step) => [step, ...allSteps((step.paths ?? []).flat())]);

function faultsOfPath(witness, path, from, to) {
  const stops = [from, ...path.map((step) => step.to)];
  const joined = path.every((step, i) => step.from === stops[i]) && stops.at(-1) === to;
  const ofStep = ({ from, to, relation, paths = [] }) => [
    ...(holds(witness, from, to, relation) === false ? [`${from} -> ${to} is not in ${relation}`] : []),
    ...paths.flatMap((inner) =>
      paths.length > 1 && inner[0].from !== from
        ? faultsOfPath(witness, inner, to, from)
        : faultsOfPath(witness, inner, from, to),
    ),
  ];
  return [...(joined ? [] : [`the steps do not lead from ${from} to ${to}`]), ...path.flatMap(ofStep)];
}

/** What is wrong with the result of `explain`, as sentences. */
export function faultsOf({ verdict, reasons, impossible, witness, relaxation, underSc }) {
  if (verdict === 'forbidden') {
    if (reasons.length === 0 && !impossible) return ['it gives no reason'];
    return reasons.flatMap(({ kind, witness, steps, events }) =>
      kind === 'cycle' || kind === 'pair' ? faultsOfPath(witness, steps, events[0], events.at(-1)) : [],
    );
  }
  if (verdict !== 'allowed') return [`the verdict is ${verdict}`];
  if (!relaxation) return underSc === 'allowed' ? [] : ['SC forbids it, but there is no cycle'];
  const { cycle, unenforced } = relaxation;
  if (unenforced.length === 0) return ['every edge is said to be enforced'];
  return cycle[0].relation === 'rmw' ? [] : faultsOfPath(witness, cycle, cycle[0].from, cycle[0].from);
}
