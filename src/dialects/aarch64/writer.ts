import { acquires, releases } from '../../program/annotation.js';
import { barrierTexts } from '../arm/writer.js';
import { assemblyWriter, numbered, type AccessText } from '../assembly/write-assembly.js';
import {
  ALL_DEPENDENCIES,
  PLAIN_FORMS,
  updateForms,
  type AccessForm,
  type TestWriter,
} from '../test-writer.js';
import { operandOf, withBitValues } from './written-values.js';

const ORDERS = ['P', 'A', 'L'];

const word = (register: string): string => register.replace('X', 'W');

const OPERATIONS = ['Add', 'Eor', 'Set', 'Clr'];

/** `STADD` and its like return nothing, so they cannot acquire. */
const storingForms = (name: string): AccessForm[] =>
  updateForms(`Amo.${name}`, name, ORDERS, 'named')
    .filter(({ order }) => !acquires(order))
    .map((form) => ({ ...form, noResult: true }));

export function aarch64Writer(): TestWriter {
  const writer = assemblyWriter(
    'AArch64',
    {
      forms: [
        ...PLAIN_FORMS,
        { kind: 'read', annotation: 'Q', order: 'acquire' },
        { kind: 'read', annotation: 'A', order: 'seq_cst' },
        { kind: 'write', annotation: 'L', order: 'release' },
        ...updateForms('Rmw', 'X', ORDERS),
        ...updateForms('Amo.Swp', 'Swp', ORDERS),
        ...updateForms('Amo.Cas', 'Cas', ORDERS, 'named'),
        ...OPERATIONS.flatMap((name) => updateForms(`Amo.Ld${name}`, `Ld${name}`, ORDERS, 'named')),
        ...OPERATIONS.flatMap((name) => storingForms(`St${name}`)),
      ],
      fences: barrierTexts('.SY'),
      usualFences: ['DMB.SY', 'DMB.LD', 'DMB.ST', 'ISB'],
      dependencies: ALL_DEPENDENCIES,
      pick: 'Csel',
      controlFence: { name: 'Isb', fence: 'ISB' },
      aliases: { LxSx: 'Rmw', Amo: 'Amo.Swp' },
    },
    {
      // X18 belongs to the platform.
      registers: [...numbered('X', 0, 17), ...numbered('X', 19, 28)],
      operand: operandOf,
      zero: (target, from) => [`EOR ${word(target)},${word(from)},${word(from)}`],
      pickZero: (target, from) => [`CMP ${word(from)},${word(from)}`, `CSEL ${word(target)},WZR,WZR,EQ`],
      constant: (target, value, zero) => [
        zero ? `ADD ${word(target)},${word(zero)},#${value}` : `MOV ${word(target)},#${value}`,
      ],
      offset: (zero, address) => [`ADD ${zero},${address},${word(zero)},SXTW`],
      branch: (register, label) => [`CBNZ ${word(register)},${label}`],
      access,
    },
  );
  return { ...writer, write: (plan) => writer.write(withBitValues(plan)) };
}

function access(step: AccessText): string[] {
  const { form } = step;
  const [address, value, result] = [`[${step.address}]`, word(step.value), word(step.result)];
  const [a, l] = [acquires(form.order) ? 'A' : '', releases(form.order) ? 'L' : ''];
  if (form.kind === 'read') return [`LD${form.annotation === 'Q' ? 'AP' : a}R ${result},${address}`];
  if (form.kind === 'write') return [`ST${l}R ${value},${address}`];
  const operation = form.edge!.name.replace('Amo.', '').toUpperCase();
  if (operation === 'RMW')
    return [`LD${a}XR ${result},${address}`, `ST${l}XR ${word(step.expect(0))},${value},${address}`];
  if (operation === 'CAS')
    return [`MOV ${result},#${step.seen}`, `CAS${a}${l} ${result},${value},${address}`];
  return [`${operation}${a}${l} ${form.noResult ? value : `${value},${result}`},${address}`];
}
