import { acquires, releases } from '../../program/annotation.js';
import { assemblyWriter, numbered, type AccessText } from '../assembly/write-assembly.js';
import { ALL_DEPENDENCIES, PLAIN_FORMS, updateForms, type TestWriter } from '../test-writer.js';

const ORDERS = ['P', 'Aq', 'Rl'];
const SIDES = ['rw', 'r', 'w'];

export function riscvWriter(): TestWriter {
  const fences = SIDES.flatMap((before) =>
    SIDES.map((after) => [`Fence.${before}.${after}`, `fence ${before},${after}`]),
  );
  return assemblyWriter(
    'RISCV',
    {
      forms: [
        ...PLAIN_FORMS,
        // The base instruction set has no acquiring or releasing form of a plain load or store.
        { kind: 'read', annotation: 'Aq', order: 'acquire', use: 'searched' },
        { kind: 'write', annotation: 'Rl', order: 'release', use: 'searched' },
        { kind: 'read', annotation: 'AR', order: 'acq_rel', use: 'searched' },
        { kind: 'write', annotation: 'AR', order: 'acq_rel', use: 'searched' },
        // On this instruction set, diy7's `Rmw` is an AMO, and its `X` a reserving pair.
        ...updateForms('Rmw', 'Swap', ORDERS),
        ...updateForms('LxSx', 'X', ORDERS),
      ],
      fences: {
        ...(Object.fromEntries(fences) as object),
        'Fence.iorw.iorw': 'fence iorw,iorw',
        'Fence.tso': 'fence.tso',
        'Fence.i': 'fence.i',
      },
      usualFences: ['rw.rw', 'tso', 'r.rw', 'rw.w', 'r.r', 'r.w', 'w.r', 'w.w'].map(
        (kind) => `Fence.${kind}`,
      ),
      dependencies: ALL_DEPENDENCIES,
      controlFence: { name: 'FenceI', fence: 'Fence.i' },
      aliases: { Exch: 'Rmw', Amo: 'Rmw', 'Amo.Swap': 'Rmw', XAqP: 'XAq', XPRl: 'XRl' },
    },
    {
      registers: numbered('x', 5, 31),
      zero: (target, from) => [`xor ${target},${from},${from}`],
      constant: (target, value, zero) => [zero ? `addi ${target},${zero},${value}` : `li ${target},${value}`],
      offset: (zero, address) => [`add ${zero},${address},${zero}`],
      branch: (register, label) => [`bne ${register},x0,${label}`],
      access,
    },
  );
}

function access(step: AccessText): string[] {
  const { form, value, result } = step;
  const address = `0(${step.address})`;
  const [aq, rl] = [acquires(form.order) ? '.aq' : '', releases(form.order) ? '.rl' : ''];
  if (form.kind === 'read') return [`lw${aq}${rl} ${result},${address}`];
  if (form.kind === 'write') return [`sw${aq}${rl} ${value},${address}`];
  if (form.edge!.name === 'Rmw') return [`amoswap.w${aq}${rl} ${result},${value},${address}`];
  return [`lr.w${aq} ${result},${address}`, `sc.w${rl} ${step.expect(0)},${value},${address}`];
}
