import { basename, normalize } from 'node:path';
import { bindingsOf, type Outcome } from './outcome.js';

/** Finds, among the outcomes of one file, the one that speaks of the same test and model as another. */
export class OutcomeIndex {
  private readonly byKey = new Map<string, Outcome[]>();
  private readonly used = new Set<Outcome>();
  private readonly usedFor = new Map<string | undefined, Set<Outcome>>();

  constructor(private readonly outcomes: readonly Outcome[]) {
    for (const outcome of outcomes) {
      for (const key of keysOf(outcome)) {
        if (!this.byKey.get(key)?.push(outcome)) this.byKey.set(key, [outcome]);
      }
    }
  }

  /** With `onlySubject`, the test was run under one model, which may then stand against any one other. */
  find(wanted: Outcome, onlySubject: boolean): Outcome | undefined {
    const [first = []] = keysOf(wanted).flatMap((key) => (this.byKey.has(key) ? [this.byKey.get(key)!] : []));
    const { subject } = wanted;
    let candidates = first.filter((other) => other.subject === subject || other.subject === undefined);
    if (
      candidates.length === 0 &&
      onlySubject &&
      first.every((other) => other.subject === first[0].subject)
    ) {
      candidates = first;
    }
    // Tests that share a name are told apart by what their states list, and then by their order.
    const alike =
      candidates.length > 1 ? candidates.filter((other) => namesIn(other) === namesIn(wanted)) : [];
    if (alike.length > 0) candidates = alike;
    if (!this.usedFor.has(subject)) this.usedFor.set(subject, new Set());
    const taken = this.usedFor.get(subject)!;
    const found = candidates.find((other) => !taken.has(other)) ?? candidates.at(-1);
    if (found !== undefined) for (const set of [taken, this.used]) set.add(found);
    return found;
  }

  unused(): Outcome[] {
    return this.outcomes.filter((outcome) => !this.used.has(outcome));
  }
}

/** From the surest sign of being the same test to the least sure. */
function keysOf({ command, file, test }: Outcome): string[] {
  const path = file === undefined ? undefined : normalize(file.replaceAll('\\', '/'));
  return [
    ...(path === undefined ? [] : [`${command} path ${path}`, `${command} file ${basename(path)} ${test}`]),
    ...(test === undefined ? [] : [`${command} test ${test}`]),
  ];
}

export const testKeyOf = (outcome: Outcome): string => keysOf(outcome)[0];

function namesIn({ states }: Outcome): string {
  return bindingsOf(states?.[0] ?? '')
    .map(([name]) => name)
    .join();
}
