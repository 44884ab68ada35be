import type { Expression } from '../../../program/expression.js';
import {
  and,
  apply,
  below,
  both,
  choice,
  differs,
  either,
  equal,
  isZero,
  less,
  minus,
  or,
  plus,
  signExtended,
  term,
  times,
  truncated,
  type Term,
} from '../flow/algebra.js';
import { named, type Routine, type RoutineBuilder, type Routines } from './routine.js';

/** As an unsigned number, no length is as large. */
const NO_LIMIT = -1;

const byteAt = (code: RoutineBuilder, text: Expression, index: Term): Expression =>
  code.load(plus(text, index), 1);

function length(code: RoutineBuilder, text: Expression, most: Term): Expression {
  return code.count((index) => {
    const goesOn = code.variable(0);
    code.when(below(index, most), () => code.set(goesOn, byteAt(code, text, index)));
    return goesOn;
  });
}

function compare(code: RoutineBuilder, a: Expression, b: Expression, most: Term, endsAtZero: boolean): void {
  code.count(
    (index) => below(index, most),
    (index) => {
      const [x, y] = [byteAt(code, a, index), byteAt(code, b, index)];
      code.returnIf(either(differs(x, y), endsAtZero ? isZero(x) : 0), minus(x, y));
    },
  );
}

/** Copies at most `most` bytes of a string, and ends the copy. Gives its end. */
function put(code: RoutineBuilder, to: Expression, from: Expression, most: Term): Expression {
  const count = length(code, from, most);
  code.copy(to, from, count);
  code.store(plus(to, count), 1, 0);
  return plus(to, count);
}

function duplicate(code: RoutineBuilder, text: Expression, most: Term): Expression {
  const copy = code.allocate(plus(length(code, text, most), 1));
  put(code, copy, text, most);
  return copy;
}

const within = (byte: Expression, low: string, high: string): Expression =>
  below(minus(byte, low.charCodeAt(0)), high.charCodeAt(0) - low.charCodeAt(0) + 1);

const isDigit = (byte: Expression): Expression => within(byte, '0', '9');
const isLetter = (byte: Expression): Expression => within(or(byte, 32), 'a', 'z');
const isSpace = (byte: Expression): Expression => either(equal(byte, 32), within(byte, '\t', '\r'));

const CHARACTERS: Routines = {
  isdigit: (_, byte) => isDigit(byte),
  isalpha: (_, byte) => isLetter(byte),
  isalnum: (_, byte) => either(isLetter(byte), isDigit(byte)),
  isspace: (_, byte) => isSpace(byte),
  isupper: (_, byte) => within(byte, 'A', 'Z'),
  islower: (_, byte) => within(byte, 'a', 'z'),
  isprint: (_, byte) => within(byte, ' ', '~'),
  isxdigit: (_, byte) => either(isDigit(byte), within(or(byte, 32), 'a', 'f')),
  toupper: (_, byte) => choice(isLetter(byte), and(byte, ~32), byte),
  tolower: (_, byte) => choice(isLetter(byte), or(byte, 32), byte),
};

const readDecimal: Routine = (code, text) => {
  const at = code.variable(
    plus(
      text,
      code.count((index) => isSpace(byteAt(code, text, index))),
    ),
  );
  const sign = code.load(at, 1);
  const isNegative = equal(sign, '-'.charCodeAt(0));
  code.set(at, plus(at, either(isNegative, equal(sign, '+'.charCodeAt(0)))));
  const value = code.variable(0);
  code.count(
    (index) => isDigit(byteAt(code, at, index)),
    (index) => code.set(value, plus(times(value, 10), and(byteAt(code, at, index), 15))),
  );
  return choice(isNegative, minus(0, value), value);
};

/** The conversions d, i, u, x, c and s, with no flags or widths. `rest` is the address of the arguments. */
function format(
  code: RoutineBuilder,
  buffer: Expression,
  size: Term,
  pattern: Expression,
  rest: Expression,
): Expression {
  const [count, at, argument, byte] = [0, pattern, rest, 0].map((initial) => code.variable(initial));
  const is = (letters: string): Expression =>
    [...letters].map((letter) => equal(byte, letter.charCodeAt(0))).reduce(either);
  const advance = (): Expression => {
    code.set(byte, code.load(at, 1));
    code.set(at, plus(at, 1));
    return byte;
  };
  const write = (value: Term): void => {
    code.when(below(plus(count, 1), size), () => code.store(plus(buffer, count), 1, value));
    code.set(count, plus(count, 1));
  };
  const writeNumber = (isLong: Expression): void => {
    const [value, unit] = [code.variable(0), code.variable(1)];
    const int = (): Expression => code.load(argument, 4);
    code.when(
      isLong,
      () => code.set(value, code.load(argument, 8)),
      () => code.set(value, choice(is('di'), signExtended(int(), 32), int())),
    );
    code.when(
      both(is('di'), less(value, 0)),
      () => (write('-'.charCodeAt(0)), code.set(value, minus(0, value))),
    );
    const base = choice(is('x'), 16, 10);
    code.while(
      () => isZero(below(apply('divideUnsigned', value, unit), base)),
      () => code.set(unit, times(unit, base)),
    );
    code.while(
      () => unit,
      () => {
        const digit = apply('remainderUnsigned', apply('divideUnsigned', value, unit), base);
        write(plus(digit, choice(below(digit, 10), '0'.charCodeAt(0), 'a'.charCodeAt(0) - 10)));
        code.set(unit, apply('divideUnsigned', unit, base));
      },
    );
  };
  const convert = (): void => {
    const isLong = code.count(() => (advance(), is('lzjt')));
    code.when(isZero(is('diuxcs%')), () =>
      code.refuse('a format is modelled only with %d, %i, %u, %x, %c and %s, and no flags or widths'),
    );
    code.when(is('%'), () => write(byte));
    code.when(is('c'), () => write(code.load(argument, 4)));
    code.when(is('diux'), () => writeNumber(isLong));
    code.when(is('s'), () => {
      const text = code.load(argument, 8);
      code.count(
        (index) => byteAt(code, text, index),
        (index) => write(byteAt(code, text, index)),
      );
    });
    code.set(argument, plus(argument, choice(is('%'), 0, 8)));
  };
  code.while(advance, () => code.when(is('%'), convert, () => write(byte)));
  code.when(term(size), () =>
    code.store(plus(buffer, choice(below(count, size), count, minus(size, 1))), 1, 0),
  );
  return count;
}

export const STRINGS: Routines = {
  ...CHARACTERS,
  ...named('memcpy memmove', (code, to, from, size) => (code.copy(to, from, size), to)),
  memset: (code, to, byte, size) => (code.fill(to, truncated(byte, 8), size), to),
  ...named('bzero explicit_bzero', (code, to, size) => code.fill(to, 0, size)),
  ...named('memcmp bcmp', (code, a, b, size) => compare(code, a, b, size, false)),
  memchr(code, bytes, wanted, size) {
    code.count(
      (index) => below(index, size),
      (index) => code.returnIf(equal(byteAt(code, bytes, index), truncated(wanted, 8)), plus(bytes, index)),
    );
  },
  strlen: (code, text) => length(code, text, NO_LIMIT),
  strnlen: (code, text, most) => length(code, text, most),
  strcmp: (code, a, b) => compare(code, a, b, NO_LIMIT, true),
  strncmp: (code, a, b, most) => compare(code, a, b, most, true),
  strcpy: (code, to, from) => (put(code, to, from, NO_LIMIT), to),
  stpcpy: (code, to, from) => put(code, to, from, NO_LIMIT),
  strncpy(code, to, from, size) {
    const count = length(code, from, size);
    code.copy(to, from, count);
    code.fill(plus(to, count), 0, minus(size, count));
    return to;
  },
  strcat: (code, to, from) => (put(code, plus(to, length(code, to, NO_LIMIT)), from, NO_LIMIT), to),
  strncat: (code, to, from, most) => (put(code, plus(to, length(code, to, NO_LIMIT)), from, most), to),
  strdup: (code, text) => duplicate(code, text, NO_LIMIT),
  strndup: (code, text, most) => duplicate(code, text, most),
  strchr: (code, text, wanted) => code.call('memchr', text, wanted, plus(length(code, text, NO_LIMIT), 1)),
  strrchr(code, text, wanted) {
    const last = code.variable(0);
    code.count((index) => {
      const byte = byteAt(code, text, index);
      code.when(equal(byte, truncated(wanted, 8)), () => code.set(last, plus(text, index)));
      return byte;
    });
    return last;
  },
  strstr(code, text, part) {
    const size = length(code, part, NO_LIMIT);
    code.count((index) => {
      code.returnIf(isZero(code.call('strncmp', plus(text, index), part, size)), plus(text, index));
      return byteAt(code, text, index);
    });
  },
  ...named('atoi atol atoll', readDecimal),
  sprintf: (code, buffer, pattern, rest) => format(code, buffer, NO_LIMIT, pattern, rest),
  snprintf: (code, buffer, size, pattern, rest) => format(code, buffer, size, pattern, rest),
};
