import { litmus } from './support.js';

// Tests whose outcome hangs on whether one thread keeps its first access before its last. Between the
// two runs a random chain of dependencies, atomics, exclusives and selects. The other thread is fenced.

/** Registers that hold the addresses of x, y, and the chain's own z and w. */
const [X, Y, Z, W] = ['X20', 'X21', 'X22', 'X23'];

class Chain {
  code = [];
  /** Registers that have been written, the newest last. */
  values = [];

  constructor(random, mixed) {
    this.random = random;
    this.mixed = mixed;
  }

  pick(items) {
    return items[this.random.below(items.length)];
  }

  /** Strong forms are rare, since one of them settles the outcome whatever the rest of the chain does. */
  rarely(items, usual = '') {
    return this.random.below(8) === 0 ? this.pick(items) : usual;
  }

  emit(...instructions) {
    this.code.push(...instructions);
  }

  fresh() {
    this.values.push(`W${this.values.length}`);
    return this.values.at(-1);
  }

  /** Mostly the newest value, so that chains grow long. */
  source() {
    return this.random.below(8) > 0 ? (this.values.at(-1) ?? 'WZR') : this.pick([...this.values, 'WZR']);
  }

  /** A register that holds `value`, and may depend on an earlier read. */
  operand(register, value) {
    const from = this.source();
    const kind = this.pick(['none', 'data', 'data', 'data', 'pick', 'pick']);
    if (kind === 'data' && from !== 'WZR')
      this.emit(`EOR ${register},${from},${from}`, `ADD ${register},${register},#${value}`);
    else this.emit(`MOV ${register},#${value}`);
    if (kind === 'pick' && from !== 'WZR')
      this.emit(`CMP ${from},#1`, `CSEL ${register},${register},${register},EQ`);
    return register;
  }

  /** An address, and the suffix for the size of the access. */
  place(base, dependent) {
    const [offset, size] = this.mixed
      ? this.pick([
          [0, ''],
          [0, ''],
          [0, 'H'],
          [2, 'H'],
        ])
      : [0, ''];
    if (dependent || this.random.below(10) === 0)
      this.emit(`ADD X19,${base},${this.operand('W18', offset)},SXTW`);
    else if (offset > 0) this.emit(`ADD X19,${base},#${offset}`);
    else return [`[${base}]`, size];
    return ['[X19]', size];
  }

  read(base) {
    const [at, size] = this.place(base, base === Y && this.random.below(3) > 0);
    this.emit(`${this.rarely(['LDAR', 'LDAPR'], 'LDR')}${size} ${this.fresh()},${at}`);
  }

  write(base) {
    const [at, size] = this.place(base);
    this.emit(`${this.rarely(['STLR'], 'STR')}${size} ${this.operand('W17', 1)},${at}`);
  }

  update(base) {
    const [at, size] = this.place(base);
    const value = this.operand('W17', 1);
    const suffix = this.rarely(['A', 'A', 'L', 'AL']) + size;
    const kind = this.pick(['LDADD', 'SWP', 'CAS', 'CAS', 'exclusive']);
    const noResult = this.random.below(4) === 0;
    if (kind === 'exclusive') {
      this.emit(`LD${this.rarely(['A'])}XR${size} ${this.fresh()},${at}`);
      this.emit(`ST${this.rarely(['L'])}XR${size} ${noResult ? this.fresh() : 'W16'},${value},${at}`);
    } else if (kind !== 'CAS')
      this.emit(`${kind}${suffix} ${value},${noResult ? 'WZR' : this.fresh()},${at}`);
    else if (noResult) this.emit(`CAS${suffix} WZR,${value},${at}`);
    else {
      const compared = this.operand(`W${this.values.length}`, this.random.below(3));
      this.emit(`CAS${suffix} ${compared},${value},${at}`);
      this.fresh();
    }
  }

  select() {
    const [tested, a, b] = [this.source(), this.source(), this.source()];
    if (tested !== 'WZR')
      this.emit(`CMP ${tested},#1`, `${this.pick(['CSEL', 'CSINC'])} ${this.fresh()},${a},${b},EQ`);
  }

  branch() {
    const label = `L${this.code.length}`;
    this.emit(`CBNZ ${this.source()},${label}`, `${label}:`, ...this.pick([[], ['ISB']]));
  }

  barrier() {
    this.emit(this.pick(['ISB', 'DMB LD', 'DMB ST', 'DSB LD', 'DSB ST']));
  }
}

/** With `mixed`, some accesses are to halves of a word. */
export function randomAArch64(random, name, mixed = false) {
  const chain = new Chain(random, mixed);
  const first = chain.pick(['read', 'read', 'read', 'update', 'update', 'write']);
  const last = chain.pick(['read', 'read', 'write', 'update']);
  chain[first](X);
  const observed = chain.values.slice(0, 1);
  for (let links = 1 + random.below(2); links > 0; links--) {
    // A link through memory is some writes to one location, and then a read of it.
    const base = chain.rarely([X, Y, Z], links % 2 ? Z : W);
    for (let writes = random.below(3); writes > 0; writes--) chain[chain.pick(['write', 'update'])](base);
    chain[chain.pick(['read', 'read', 'read', 'update'])](base);
    if (random.below(3) === 0) chain[chain.pick(['select', 'select', 'branch', 'barrier'])]();
  }
  const before = chain.values.length;
  chain[last](Y);
  observed.push(...chain.values.slice(before, before + 1));
  const other = [
    `MOV W1,#2; ORR W1,W1,W1,LSL #16`,
    last === 'write' && random.below(2) ? `LDR W2,[${Y}]` : `STR W1,[${Y}]`,
    'DMB SY',
    first === 'write' && random.below(2) ? `LDR W3,[${X}]` : `STR W1,[${X}]`,
  ];
  const initial = `0:${X}=x; 0:${Y}=y; 0:${Z}=z; 0:${W}=w; 1:${X}=x; 1:${Y}=y;`;
  const places = [...observed.map((register) => `0:X${register.slice(1)}`), '1:X2', '1:X3', 'x', 'y'];
  const tail = `locations [${places.join('; ')};]\nexists (x=0)`;
  return litmus('AArch64', initial, [chain.code.join(';'), other.join(';')], tail).replace('test', name);
}

/** Two threads of accesses at any size, pairs included, to one array of two doublewords and one word. */
export function randomAArch64Program(random, name) {
  const pick = (items) => items[random.below(items.length)];
  const rarely = (...items) => (random.below(5) === 0 ? pick(items) : '');
  const places = [];
  // No test can have both CASP and store-exclusives.
  const usesCasp = random.below(2) === 0;
  const threads = [0, 1].map((thread) => {
    const code = [];
    for (let i = 0, length = 2 + random.below(2); i < length; i++) {
      const isPair = random.below(4) === 0;
      const width = pick(['W', 'X']);
      const size = (width === 'W' ? 4 : 8) * (isPair ? 2 : 1);
      const [a, b] = [2 * i, 2 * i + 1].map((index) => width + index);
      const value = `${width}10`;
      const isAside = size === 4 && random.below(3) === 0;
      const offset = isAside ? 0 : size * random.below(Math.max(1, pick([8, 8, 16]) / size));
      code.push(`MOV X10,#${1 + i + 3 * thread}`, 'ORR X10,X10,X10,LSL #32', 'MOV X11,X10');
      code.push(`ADD X19,${isAside ? Y : X},#${offset}`);
      if (i > 0 && random.below(3) === 0)
        code.push(`EOR X12,X${2 * i - 2},X${2 * i - 2}`, pick(['ADD X19,X19,X12', 'ADD X10,X10,X12']));
      const order = rarely('A', 'L', 'AL');
      const forms = isPair
        ? [`LDP ${a},${b}`, `STP ${value},${width}11`, 'atomic', 'atomic']
        : [
            `LD${rarely('A', 'AP')}R ${a}`,
            `LDR ${a}`,
            `ST${rarely('L')}R ${value}`,
            `STR ${value}`,
            `${pick(['SWP', 'LDADD'])}${order} ${value},${a}`,
            pick([`CAS${order} ${a},${value}`, 'atomic']),
          ];
      const form = pick(forms);
      const [load, store] = [`LD${rarely('A')}X`, `ST${rarely('L')}X`];
      if (form !== 'atomic') code.push(`${form},[X19]`);
      else if (usesCasp) code.push(isPair ? `CASP${order} ${a},${b},${value},${width}11,[X19]` : 'NOP');
      else if (isPair) code.push(`${load}P ${a},${b},[X19]`, `${store}P W13,${value},${width}11,[X19]`);
      else code.push(`${load}R ${a},[X19]`, `${store}R W13,${value},[X19]`);
      code.push(rarely('DMB SY', 'DMB LD', 'DMB ST'));
      places.push(`${thread}:X${2 * i}`, `${thread}:X${2 * i + 1}`);
    }
    return code.filter(Boolean).join(';');
  });
  const addresses = [0, 1].map((thread) => `${thread}:${X}=x; ${thread}:${Y}=y;`).join(' ');
  const initial = `uint64_t x[2]; ${addresses} ${places.map((place) => `uint64_t ${place};`).join(' ')}`;
  const tail = `locations [${places.join('; ')}; x[0]; x[1]; y;]\nexists (y=0)`;
  return litmus('AArch64', initial, threads, tail).replace('test', name);
}
