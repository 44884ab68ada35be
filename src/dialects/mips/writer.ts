import { assemblyWriter, numbered } from '../assembly/write-assembly.js';
import { ALL_DEPENDENCIES, PLAIN_FORMS, updateForms, type TestWriter } from '../test-writer.js';

export function mipsWriter(): TestWriter {
  return assemblyWriter(
    'MIPS',
    {
      forms: [...PLAIN_FORMS, ...updateForms('Rmw', 'X')],
      // herd7 reads none of the lighter kinds of `sync`.
      fences: { Sync: 'sync' },
      dependencies: ALL_DEPENDENCIES,
      // On this instruction set, diy7's `A` is an atomic access.
      aliases: { LxSx: 'Rmw', A: 'X' },
    },
    {
      // The others belong to the assembler, the kernel and the calling convention.
      registers: numbered('$', 2, 25),
      zero: (target, from) => [`xor ${target},${from},${from}`],
      constant: (target, value, zero) => [
        zero ? `addiu ${target},${zero},${value}` : `li ${target},${value}`,
      ],
      offset: (zero, address) => [`daddu ${zero},${address},${zero}`],
      branch: (register, label) => [`bne ${register},${register},${label}`],
      access(step) {
        const { form, address, value, result } = step;
        if (form.kind === 'read') return [`lw ${result},0(${address})`];
        if (form.kind === 'write') return [`sw ${value},0(${address})`];
        // `sc` leaves its status in the register that it stores.
        const status = step.expect(1);
        return [`ll ${result},0(${address})`, `move ${status},${value}`, `sc ${status},0(${address})`];
      },
    },
  );
}
