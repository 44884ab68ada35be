// What the commands say of a program, in the form that the oracles give.
import { check, races, verify } from '../../src/index.js';
import { supervised } from '../../src/source/supervision.js';

const MOST_LOOKS = 100;

/** Stops a long search, which then claims nothing. It counts work and not time, so every machine tests the same. */
export function newInterrupt() {
  let looks = 0;
  return () => ++looks > MOST_LOOKS;
}

const bounded = (command, text, options) =>
  supervised({ interrupt: newInterrupt() }, () => command(text, options));

/** With its threads, and without: a search that skips symmetric executions names only some of the threads. */
export const raceFacts = (location, sites) => [
  `race ${location} ${sites.map(({ thread, line }) => `${thread}:${line}`).sort()}`,
  `racing lines ${sites.map(({ line }) => line).sort()}`,
];

const startsWith =
  (...words) =>
  (fact) =>
    words.some((word) => fact.startsWith(word));

function checked(text, options) {
  const { states, notes, incomplete } = bounded(check, text, options);
  const noted = (words, fact) => (notes.some((note) => note.includes(words)) ? [fact] : []);
  return {
    facts: [
      ...states.map((state) => `state ${Object.values(state)}`),
      ...noted('stops at', 'violation'),
      ...noted('waits for ever', 'deadlock'),
    ],
    covers: startsWith(...(incomplete.length === 0 ? ['state', 'violation', 'deadlock'] : [])),
  };
}

function observed(text, options) {
  const { observation, executions, incomplete } = bounded(check, text, { ...options, verdictOnly: true });
  const absent = { never: ['condition holds'], always: ['condition fails'] }[observation] ?? [];
  return {
    facts: [
      ...(executions.positive > 0 ? ['condition holds'] : []),
      ...(executions.negative > 0 ? ['condition fails'] : []),
    ],
    covers: startsWith(...(incomplete.length === 0 ? absent : [])),
  };
}

export function raced(text, options) {
  const result = bounded(races, text, options);
  const namesThreads = options.allExecutions || result.method !== 'enumeration';
  return {
    command: 'races',
    method: result.method,
    statesSearched: result.statesSearched,
    facts: result.races.flatMap(({ location, accesses }) => raceFacts(location, accesses)),
    covers: startsWith(...(result.incomplete.length > 0 ? [] : [namesThreads ? 'rac' : 'racing'])),
  };
}

const COUNTEREXAMPLES = {
  assertion: 'violation',
  deadlock: 'deadlock',
  condition: 'condition fails',
  undefined: 'undefined',
};

export function verified(text, options) {
  const { verdict, counterexample, checked: parts, method } = bounded(verify, text, options);
  const wrongs = Object.values(COUNTEREXAMPLES).filter(
    (fact) => fact !== 'condition fails' || parts.includes('condition'),
  );
  return {
    command: 'verify',
    method,
    facts: counterexample ? [COUNTEREXAMPLES[counterexample.kind]] : [],
    covers: startsWith(...(verdict === 'correct' ? wrongs : [])),
  };
}

const COMMANDS = {
  check: checked,
  'check --verdict-only': observed,
  races: raced,
  'races --all-executions': (text, options) => raced(text, { ...options, allExecutions: true }),
  verify: verified,
  'verify --all-executions': (text, options) => verified(text, { ...options, allExecutions: true }),
};

/**
 * One answer for each command. `facts` are what it found, and `covers` says of which facts their absence
 * is a claim too. An incomplete search claims no absence.
 */
export const answersOf = (text, options) =>
  Object.entries(COMMANDS).map(([command, ask]) => ({ ...ask(text, options), command }));

export const factsIn = (answers) => new Set(answers.flatMap(({ facts }) => facts));

/** The facts that some command wrongly says are absent. */
export const missed = (answers, truths) =>
  answers.flatMap(({ command, facts, covers }) =>
    [...truths].filter((fact) => covers(fact) && !facts.includes(fact)).map((fact) => `${command}: ${fact}`),
  );

/** The facts that some command found, and that are not among these. */
export const invented = (answers, truths) =>
  answers.flatMap(({ command, facts }) =>
    facts.filter((fact) => !truths.has(fact)).map((fact) => `${command}: ${fact}`),
  );
