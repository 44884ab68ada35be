import { assemblyWriter, numbered } from '../assembly/write-assembly.js';
import { ALL_DEPENDENCIES, PLAIN_FORMS, updateForms, type TestWriter } from '../test-writer.js';

export function bpfWriter(): TestWriter {
  return assemblyWriter(
    'BPF',
    {
      forms: [
        ...PLAIN_FORMS,
        { kind: 'read', annotation: 'A', order: 'acquire' },
        { kind: 'write', annotation: 'L', order: 'release' },
        // These are always fully ordered, so no cycle names their order.
        ...updateForms('Rmw', 'X'),
        ...updateForms('Amo.Cas', 'Cas', ['P'], 'searched'),
      ],
      fences: {},
      dependencies: ALL_DEPENDENCIES,
    },
    {
      // r10 is the frame pointer, and r0 is kept for cmpxchg, which can use no other.
      registers: numbered('r', 1, 9),
      zero: (target, from) => [`${target} = ${from}`, `${target} ^= ${from}`],
      constant: (target, value, zero) => [`${target} = ${value}`, ...(zero ? [`${target} += ${zero}`] : [])],
      offset: (zero, address) => [`${zero} += ${address}`],
      branch: (register, label) => [`if ${register} != ${register} goto ${label}`],
      access({ form, address, value, result, seen }) {
        const pointer = `(u32 *)(${address} + 0)`;
        const isPlain = form.order === 'plain';
        if (form.kind === 'read')
          return [`${result} = ${isPlain ? `*${pointer}` : `load_acquire(${pointer})`}`];
        if (form.kind === 'write')
          return [isPlain ? `*${pointer} = ${value}` : `store_release(${pointer}, ${value})`];
        if (form.annotation === 'Cas')
          return [`r0 = ${seen}`, `r0 = cmpxchg32_32(${address} + 0, r0, ${value})`, `${result} = r0`];
        return [`${result} = ${value}`, `${result} = xchg_32_32(${address} + 0, ${result})`];
      },
    },
  );
}
