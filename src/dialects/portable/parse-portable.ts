import type { Program } from '../../program/program.js';
import { LIMITS } from '../../source/limits.js';
import type { Source } from '../../source/source.js';
import { finalState } from './final-state.js';
import { Globals } from './globals.js';
import { expand } from './lower-call.js';
import { lowerStatement } from './lower-statement.js';
import { placeholders } from './parameters.js';
import { readItems } from './read-items.js';
import type { Block, Item } from './syntax.js';
import { ThreadContext, type TestContext } from './thread-context.js';
import { Tokens } from './tokens.js';

/** Parses and lowers a test in the portable notation. */
export function parsePortable(source: Source): Program {
  const tokens = new Tokens(source);
  const items = readItems(tokens);
  const globals = new Globals(source);
  const bodies = declareAll(globals, items);
  const test: TestContext = { globals, tried: new Set(), threads: bodies.length, size: 0 };

  // A function that nobody calls is checked all the same.
  for (const item of globals.functions.values()) {
    const context = new ThreadContext(test, -1);
    context.from(item, () => expand(context, item, placeholders(context, item)));
  }
  const lowerAll = (): ThreadContext[] => {
    test.size = 0;
    return bodies.map((body, tid) => lowerThread(new ThreadContext(test, tid), body));
  };
  test.tried.clear();
  let contexts = lowerAll();
  // A `try_lock` anywhere changes every operation on its mutex, earlier ones too.
  if (test.tried.size > 0) contexts = lowerAll();

  return {
    name: tokens.testName,
    dialect: 'portable',
    source,
    objects: globals.objects,
    threads: contexts.map(({ builder }) => builder.build()),
    ...finalState(
      globals,
      contexts.map(({ activation }) => activation.scopes[0]),
      items,
    ),
  };
}

/** Gives the body of each thread. */
function declareAll(globals: Globals, items: readonly Item[]): Block[] {
  const bodies: Block[] = [];
  const condition = items.findIndex(({ kind }) => kind === 'condition');
  items.forEach((item, index) => {
    if (condition >= 0 && index > condition && item.kind !== 'locations') {
      globals.fail(
        item,
        item.kind === 'condition' ? 'a test has only one condition' : 'the condition must come last',
      );
    }
    if (item.kind === 'function') globals.define(item);
    if (item.kind === 'declaration') item.declarators.forEach((each) => globals.declare(item.storage, each));
    if (item.kind !== 'thread') return;
    const copies = item.copies ? globals.countOf(item.copies, 'the number of threads', LIMITS.threads) : 1;
    if (bodies.push(...Array<Block>(copies).fill(item.body)) > LIMITS.threads) {
      globals.fail(item, `the test has over ${LIMITS.threads} threads`, 'limit');
    }
  });
  const end = globals.source.text.trimEnd().length;
  if (bodies.length === 0) globals.fail({ start: end, end }, "the test has no thread; add 'thread { … }'");
  return bodies;
}

function lowerThread(context: ThreadContext, { body }: Block): ThreadContext {
  context.flow.routine(() => body.forEach((statement) => lowerStatement(context, statement)));
  return context;
}
