import { binary, constant, not, register, type Expression, type Register } from '../../program/expression.js';
import { load, store, type Place } from './place.js';
import type { ThreadContext } from './thread-context.js';
import { update } from './update.js';

// A lock is one cell: 0 when free, 1 for a mutex's holder, and for an rwlock -1 or its number of readers.

export type Mode = 'exclusive' | 'reader';

const plus = (value: Expression, amount: number): Expression => binary('add', value, constant(amount));

/** A failed `try_lock` observes a mutex like a variable, so only `seq_cst` keeps race-free programs SC. */
const observable = (context: ThreadContext, { shared }: Place): boolean => context.test.tried.has(shared);

function attempt(context: ThreadContext, place: Place, mode: Mode): Expression {
  const observed = observable(context, place);
  const reader = mode === 'reader';
  return update(context, place, observed ? 'seq_cst' : 'acquire', {
    value: (old) => (reader ? plus(old, 1) : constant(place.shared.storage === 'mutex' ? 1 : -1)),
    when: (old) => (reader ? binary('less', constant(-1), old) : not(old)),
    sets: [reader ? 'ReadLock' : 'Lock'],
    holds: observed ? undefined : 1,
  }).succeeded;
}

export function lock(context: ThreadContext, place: Place, mode: Mode): void {
  context.flow.loop({ test: () => not(attempt(context, place, mode)), body: () => {} });
  countHolds(context, place, mode, 1);
}

export function tryLock(context: ThreadContext, place: Place): Expression {
  context.test.tried.add(place.shared);
  const succeeded = attempt(context, place, 'exclusive');
  context.builder.choice(succeeded, false, () => countHolds(context, place, 'exclusive', 1));
  return succeeded;
}

export function unlock(context: ThreadContext, place: Place, mode: Mode): void {
  const { storage, name } = place.shared;
  const operation = storage === 'mutex' ? 'unlock' : mode === 'reader' ? 'read_unlock' : 'write_unlock';
  for (const { holds, isChosen } of candidates(context, place, mode)) {
    const held = binary('either', not(isChosen), register(holds));
    context.assert(held, `${operation} of '${name.name}', which the thread does not hold`);
  }
  countHolds(context, place, mode, -1);
  if (mode === 'reader') {
    update(context, place, 'release', { value: (old) => plus(old, -1), sets: ['ReadUnlock'], holds: -1 });
    return;
  }
  const observed = observable(context, place);
  const order = observed ? 'seq_cst' : 'release';
  store(context, place, constant(0), order, {
    annotation: { order, sets: ['Unlock'] },
    holds: observed ? undefined : -1,
  });
}

/** A barrier counts arrivals for ever; each round ends at a multiple of its number of threads. */
export function wait(context: ThreadContext, place: Place): void {
  const { parties } = place.shared;
  const ticket = update(context, place, 'acq_rel', { value: (old) => plus(old, 1), sets: ['Arrive'] }).old;
  const target = plus(binary('subtract', ticket, binary('remainder', ticket, constant(parties))), parties);
  let count = ticket;
  context.flow.loop({
    test: () => binary('less', (count = load(context, place, 'acquire')), target),
    body: () => {},
  });
  // To see an arrival of the next round would order this thread after it, which a barrier does not promise.
  context.emit({ op: 'assume', condition: binary('equal', count, target) });
}

function countHolds(context: ThreadContext, place: Place, mode: Mode, change: 1 | -1): void {
  for (const { holds, isChosen } of candidates(context, place, mode)) {
    context.emit({
      op: 'assign',
      register: holds,
      value: binary(change > 0 ? 'add' : 'subtract', register(holds), isChosen),
    });
  }
}

/** The cells that a place may be, each with the register that counts this thread's holds on it. */
function candidates(
  context: ThreadContext,
  { shared, index }: Place,
  mode: Mode,
): { holds: Register; isChosen: Expression }[] {
  const key = `${mode} ${shared.object}`;
  const registers =
    context.holdings.get(key) ??
    Array.from({ length: shared.length ?? 1 }, () => context.builder.newRegister());
  context.holdings.set(key, registers);
  return registers
    .map((holds, cell) => ({ holds, isChosen: binary('equal', index, constant(cell)) }))
    .filter(({ isChosen }) => isChosen.kind !== 'constant' || isChosen.value !== 0);
}
