import { assemblyWriter, numbered } from '../assembly/write-assembly.js';
import { ALL_DEPENDENCIES, PLAIN_FORMS, updateForms, type TestWriter } from '../test-writer.js';

export function ppcWriter(): TestWriter {
  return assemblyWriter(
    'PPC',
    {
      forms: [...PLAIN_FORMS, ...updateForms('Rmw', 'X')],
      fences: { Sync: 'sync', LwSync: 'lwsync', ISync: 'isync', Eieio: 'eieio' },
      // `eieio` is meant for device memory.
      usualFences: ['Sync', 'LwSync', 'ISync'],
      dependencies: ALL_DEPENDENCIES,
      controlFence: { name: 'Isync', fence: 'ISync' },
      // On this instruction set, diy7's `A` is an atomic access.
      aliases: { LxSx: 'Rmw', A: 'X' },
    },
    {
      // As the base of an address, r0 means the number 0.
      registers: numbered('r', 1, 31),
      zero: (target, from) => [`xor ${target},${from},${from}`],
      constant: (target, value, zero) => [zero ? `addi ${target},${zero},${value}` : `li ${target},${value}`],
      offset: (zero, address) => [`add ${zero},${address},${zero}`],
      branch: (register, label) => [`cmpw ${register},${register}`, `beq ${label}`],
      access(step) {
        const { form, address, value, result } = step;
        if (form.kind === 'read') return [`lwz ${result},0(${address})`];
        if (form.kind === 'write') return [`stw ${value},0(${address})`];
        const failed = step.label();
        return [
          `lwarx ${result},r0,${address}`,
          `stwcx. ${value},r0,${address}`,
          `bne ${failed}`,
          `li ${step.expect(1)},1`,
          `${failed}:`,
        ];
      },
    },
  );
}
