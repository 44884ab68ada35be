import { CompiledSource } from '../../dialects/llvm/debug/compiled-source.js';
import { architectureNamed } from '../../dialects/registry.js';
import { TIMED_OUT } from '../../engine/enumerate.js';
import { InputError } from '../../source/input-error.js';
import { remarksOf } from '../explain/remarks.js';
import { notesOn } from '../subject/notes.js';
import { prepare, type Subject } from '../subject/prepare.js';
import { sequentialModel } from '../subject/sequential-model.js';
import { applyEdits, unifiedDiff } from './apply-edits.js';
import { AssemblyEditor } from './assembly-editor.js';
import { cEditor } from './c-editor.js';
import { cheapestRepair } from './cheapest-repair.js';
import type { Fence, FencesOptions, FencesResult } from './fences-result.js';
import type { Kind } from './menu.js';
import { changesOf, optionsOf } from './option.js';
import { orderEditor } from './order-editor.js';
import { portableEditor } from './portable-editor.js';
import { ownRequirement, PROGRAM_REQUIREMENT, scRequirement } from './requirement.js';
import type { Changes, Editor, Site } from './site.js';
import { spareFences } from './spare-fences.js';
import { OutOfTime, Trials } from './trials.js';

type Placed = Pick<Fence, 'thread' | 'file' | 'line' | 'column'>;

const NO_CHANGES: Changes = new Map();

/** Finds the cheapest change that makes a test right under a model. Throws `InputError`. */
export function fences(text: string, options: FencesOptions = {}): FencesResult {
  const { sc = false } = options;
  const subject = prepare(text, options);
  const isCompiled = subject.written.procedures !== undefined;
  if (sc && isCompiled)
    throw new InputError(
      'invalid',
      "'sc' compares final states, and a C or C++ program lists none; say with assertions what must hold",
    );
  const editor = editorOf(subject);
  const requirement = isCompiled
    ? PROGRAM_REQUIREMENT
    : sc
      ? scRequirement(subject)
      : ownRequirement(subject);
  const trials = new Trials(subject, editor, requirement);
  // What is known so far, which stands if time runs out.
  let result: FencesResult = {
    ...subject.heading,
    incomplete: [],
    sc,
    verdict: 'unknown',
    scAllows: false,
    vacuous: requirement.vacuous,
    fences: [],
    spare: [],
    diff: '',
    undefinedBy: [],
    flags: [],
    notes: notesOn(subject),
  };
  try {
    const first = trials.run(NO_CHANGES);
    result = { ...result, notes: [...(first.notes ?? []), ...result.notes] };
    if (first.counterexample) result = { ...result, problem: first.counterexample.problem };
    const offered = first.counterexample ? optionsOf(editor.sites, trials) : [];
    // Only a model that is stronger than SC somewhere can repair what SC allows.
    const underSc = first.counterexample && !sc && trials.runUnder(sequentialModel(subject)).counterexample;
    const atStrongest =
      (underSc || (isCompiled && first.counterexample)) && trials.run(changesOf(offered)).counterexample;
    if (atStrongest)
      return {
        ...result,
        verdict: 'impossible',
        problem: (underSc || atStrongest).problem,
        scAllows: !!underSc,
      };
    const { changes, trial } = cheapestRepair(offered, trials, first);
    const incomplete = [...new Set([...requirement.incomplete, ...trial.incomplete])];
    const verdict = trial.counterexample ? 'impossible' : changes.size > 0 ? 'repaired' : 'correct';
    result = { ...result, incomplete, verdict: incomplete.length > 0 ? 'unknown' : verdict };
    if (trial.counterexample) return { ...result, problem: trial.counterexample.problem };

    const { source } = subject.written;
    const edits = editor.edits(changes);
    result = {
      ...result,
      fences: listed(subject, trials, changes, ({ replaces }, { 0: kind }) => ({
        kind: kind.name,
        ...(replaces && { replaces }),
      })),
    };
    if (!isCompiled) {
      result = {
        ...result,
        repaired:
          edits.length === 0
            ? text
            : applyEdits(source.text, edits).replace(/\n/g, text.includes('\r\n') ? '\r\n' : '\n'),
        diff: unifiedDiff(source, edits),
        ...remarksOf(trials.subjectOf(changes), incomplete.length === 0).remarks,
      };
    }
    // Where nothing is asked, every fence would be called spare.
    if (incomplete.length > 0 || requirement.vacuous) return result;
    trials.checkTime();
    const spare = listed(
      subject,
      trials,
      spareFences(editor.sites, trials, changes),
      ({ replaces, operation = 'fence' }, kinds) => ({
        kind: replaces!,
        weaker: kinds.at(0)?.name ?? (operation === 'fence' ? null : 'relaxed'),
      }),
    );
    return { ...result, spare };
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    return { ...result, verdict: 'unknown', incomplete: [...new Set([...result.incomplete, TIMED_OUT])] };
  }
}

function editorOf({ written, model }: Subject): Editor {
  if (written.source instanceof CompiledSource) return orderEditor(written, written.source);
  const architecture = architectureNamed(written.dialect);
  if (architecture) return new AssemblyEditor(written, architecture);
  return written.dialect === 'portable' ? portableEditor(written) : cEditor(written, model.macros);
}

/** One entry for each change and each thread that runs it, by thread and then by place. */
function listed<Details>(
  { written }: Subject,
  trials: Trials,
  changes: Changes,
  describe: (site: Site, kinds: readonly Kind[]) => Details,
): (Placed & Details)[] {
  const entries = [...changes].flatMap(([site, kinds]): (Placed & Details)[] => {
    const { at, operation } = site;
    const place = operation ? { ...written.source.place(at), operation } : written.source.position(at);
    const details = (kinds.length > 1 ? kinds.map((kind) => [kind]) : [kinds]).map((each) =>
      describe(site, each),
    );
    const threads = trials.threadsOf(new Map([[site, kinds]]));
    return threads.flatMap((thread) => details.map((each) => ({ thread, ...place, ...each })));
  });
  const fileOf = ({ file = '' }: Pick<Fence, 'file'>): string => file;
  return entries.sort(
    (a, b) =>
      a.thread - b.thread ||
      +(fileOf(a) > fileOf(b)) - +(fileOf(a) < fileOf(b)) ||
      a.line - b.line ||
      a.column - b.column,
  );
}
