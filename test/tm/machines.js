import { parseTest } from '../../src/dialects/parse-test.js';
import { Source } from '../../src/source/source.js';
import { Machine } from '../../src/tm/machine/machine.js';
import { CATALOGUE } from '../../src/tm/systems/catalogue.js';

export const SYSTEMS = CATALOGUE.map(({ name }) => name);
export const HARDWARE = CATALOGUE.filter(({ hardware }) => hardware).map(({ name }) => name);

export const parse = (text) => parseTest(new Source('t.litmus', text));

export const entriesOf = (names) => CATALOGUE.filter(({ name }) => names.includes(name));

export function machineOf(
  program,
  system,
  { lineSize = 1, capacity = Infinity } = {},
  observe = () => undefined,
) {
  return new Machine({ program, lineSize, capacity, build: entriesOf([system])[0].build }, observe);
}
