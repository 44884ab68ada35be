import type { AccessForm, TestWriter } from '../../dialects/test-writer.js';
import { InputError } from '../../source/input-error.js';
import { didYouMean } from '../../source/suggest.js';
import { after, before, dependencyName, flawOf, type Cycle, type Direction, type Edge } from './cycle.js';
import { MOST_LOCATIONS } from './skeleton.js';
import { dependenciesOf, languageNamed, languageNames, type Language } from './vocabulary.js';

const MOST_EDGES = 64;

/** An edge as it was written, which may leave the kinds and the annotations of its ends to its neighbours. */
interface Written extends Omit<Edge, 'from' | 'to' | 'form'> {
  readonly from?: Direction;
  readonly to?: Direction;
  /** Of an `Rmw` edge. */
  readonly update?: string;
}

interface Word {
  readonly text: string;
  /** Absent for an annotation that stands alone between two edges. */
  readonly edge?: Written;
  readonly source?: string;
  readonly target?: string;
}

const KINDS = { R: 'read', W: 'write' } as const;

const refuse = (message: string): never => {
  throw new InputError('invalid', message);
};

/** Reads a cycle in diy7's syntax, such as `PodWW Rfe DpAddrdR Fre`. Throws `InputError`. */
export function parseCycle(text: string, language: Language): Cycle {
  const texts = text.split(/[\s,;[\]"]+/).filter(Boolean);
  if (texts.length > 2 * MOST_EDGES) throw new InputError('limit', `a cycle has at most ${MOST_EDGES} edges`);
  const read = wordReader(language.writer);
  const words = texts.map((word) => read(word) ?? refuseUnknown(word, language));
  const edges = words.filter(({ edge }) => edge);
  if (edges.length > MOST_EDGES) throw new InputError('limit', `a cycle has at most ${MOST_EDGES} edges`);
  if (edges.length < 2) refuse('a cycle has at least two edges, as in "PodWR Fre PodWR Fre"');

  // Node `i` is the access that edge `i` leaves.
  const nodes = edges.map((word, i) => {
    const earlier = before(edges, i);
    const disagree = (why: string): never =>
      refuse(`'${earlier.text}' and '${word.text}' do not join: ${why}`);
    const [arriving, leaving] = [earlier.edge!.to, word.edge!.from];
    if (arriving && leaving && arriving !== leaving)
      disagree(`the first ends at a ${KINDS[arriving]}, and the second starts at a ${KINDS[leaving]}`);
    const direction =
      arriving ?? leaving ?? disagree('neither says whether the access between them reads or writes');
    const marks = new Set([earlier.target, word.source]);
    for (let at = words.indexOf(word); !before(words, at).edge; at = (at + words.length - 1) % words.length)
      marks.add(before(words, at).source);
    const [annotation, other] = [...marks].filter((mark) => mark !== undefined && mark !== 'P');
    if (other) disagree(`the access between them cannot be both ${annotation} and ${other}`);
    return { direction, annotation, disagree };
  });

  const { forms } = language.writer;
  function formOf(i: number): AccessForm {
    const { direction, annotation = 'P', disagree } = nodes[i];
    const pair = edges[i].edge!.update
      ? i
      : before(edges, i).edge!.update
        ? (i + edges.length - 1) % edges.length
        : -1;
    if (pair >= 0)
      return updateForm(edges[pair], nodes[pair].annotation, after(nodes, pair).annotation, forms);
    return (
      forms.find(
        (form) => form.annotation === annotation && [KINDS[direction], 'update'].includes(form.kind),
      ) ??
      disagree(
        `the access between them is a ${KINDS[direction]}, which cannot be ${annotation} in ${language.name}`,
      )
    );
  }
  const cycle = edges.map(({ edge }, i): Edge => {
    const { kind, external, sameLocation, fence, dependency } = edge!;
    const [from, to] = [nodes[i].direction, after(nodes, i).direction];
    return { kind, external, sameLocation, fence, dependency, from, to, form: formOf(i) };
  });
  const flaw = flawOf(cycle);
  if (flaw) after(nodes, flaw.edge).disagree(flaw.why);
  if (cycle.filter(({ sameLocation }) => !sameLocation).length > MOST_LOCATIONS)
    throw new InputError('limit', `a cycle has at most ${MOST_LOCATIONS} locations`);
  return cycle;
}

function updateForm(
  { text, edge }: Word,
  read: string | undefined,
  write: string | undefined,
  forms: readonly AccessForm[],
): AccessForm {
  const named = forms.filter((form) => form.edge?.name === edge!.update);
  const weakest = named[0].edge!;
  const spellings = named.map((form) => form.edge!.name + form.edge!.read + form.edge!.write);
  const wanted = weakest.name + (read ?? weakest.read) + (write ?? weakest.write);
  return (
    named[spellings.indexOf(wanted)] ??
    refuse(`'${text}' would be ${wanted}, but its forms are ${spellings.join(', ')}`)
  );
}

/** Every edge of a dialect by its name, without annotations. */
function edgeTable(writer: TestWriter): Map<string, Written> {
  const { forms, fences, controlFence, aliases = {} } = writer;
  const table = new Map<string, Written>();
  const spellings = (name: string): string[] => [
    name,
    ...Object.keys(aliases).filter((alias) => aliases[alias] === name),
  ];
  const communications = [
    ['Rf', 'Rf', 'W', 'R'],
    ['Fr', 'Fr', 'R', 'W'],
    ['Co', 'Co', 'W', 'W'],
    ['Ws', 'Co', 'W', 'W'],
  ] as const;
  for (const [name, kind, from, to] of communications) {
    for (const place of 'ei')
      table.set(name + place, { kind, from, to, external: place === 'e', sameLocation: true });
  }
  table.set('Hat', { kind: 'Hat', from: 'R', to: 'R', external: true, sameLocation: true });
  for (const update of forms.flatMap(({ edge }) => edge?.name ?? [])) {
    for (const name of spellings(update))
      table.set(name, { kind: 'Rmw', update, from: 'R', to: 'W', external: false, sameLocation: true });
  }

  const ends = ['R', 'W', undefined] as const;
  const full = Object.keys(fences)
    .slice(0, 1)
    .map((fence) => ['Fence', fence] as const);
  const fenced = Object.keys(fences).flatMap((fence) =>
    spellings(fence).map((name) => [name, fence] as const),
  );
  for (const place of 'ds') {
    const po = { kind: 'Po', external: false, sameLocation: place === 's' } as const;
    for (const to of ends) {
      for (const [name, fence] of [['Po', undefined] as const, ...full, ...fenced]) {
        for (const from of ends)
          table.set(`${name}${place}${from ?? '*'}${to ?? '*'}`, { ...po, from, to, fence });
      }
      for (const dependency of dependenciesOf(writer)) {
        const { kind } = dependency;
        if (kind === 'data' && to === 'R') continue;
        for (const fence of new Set([undefined, kind === 'ctrl' ? controlFence?.fence : undefined])) {
          const edge = { ...po, from: 'R', to: kind === 'data' ? 'W' : to, dependency, fence } as const;
          table.set(`Dp${dependencyName(dependency, fence, writer)}${place}${to ?? '*'}`, edge);
        }
      }
    }
    // These short names stand for the usual dependency that orders a read, or a write.
    for (const [short, long, to] of [
      ['Dp', 'DpAddr', 'R'],
      ['Dp', 'DpData', 'W'],
      ['Ctrl', `DpCtrl${controlFence?.name ?? ''}`, 'R'],
      ['Ctrl', 'DpCtrl', 'W'],
    ]) {
      const edge = table.get(long + place + to);
      if (edge) table.set(short + place + to, edge);
    }
  }
  return table;
}

function wordReader(writer: TestWriter): (text: string) => Word | undefined {
  const table = edgeTable(writer);
  const annotations = new Set(writer.forms.map(({ annotation }) => annotation));
  const annotationNamed = (name: string): string | undefined =>
    [name === 'Na' ? 'P' : name, writer.aliases?.[name]].find(
      (known) => known !== undefined && annotations.has(known),
    );
  return (text) => {
    if (table.has(text)) return { text, edge: table.get(text) };
    if (annotationNamed(text)) return { text, source: annotationNamed(text) };
    for (const [name, edge] of table) {
      for (let cut = name.length + 1; text.startsWith(name) && cut < text.length; cut++) {
        const [source, target] = [text.slice(name.length, cut), text.slice(cut)].map(annotationNamed);
        if (source && target) return { text, edge, source, target };
      }
    }
    return undefined;
  };
}

function refuseUnknown(text: string, { name, writer }: Language): never {
  if (/^DpData(Csel)?[sd]R/.test(text)) refuse(`'${text}' is impossible: a data dependency ends at a write`);
  const others = languageNames().filter((other) => wordReader(languageNamed(other).writer)(text));
  if (others.length > 0)
    refuse(`'${text}' is not an edge of ${name} tests; it needs --arch ${others.join(' or ')}`);
  const hint =
    didYouMean(text, edgeTable(writer).keys()) ||
    '; edges look like Rfe, Fre, Coe, PodWR, FencedWW and DpAddrdR';
  return refuse(`'${text}' is not an edge${hint}`);
}
