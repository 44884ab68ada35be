import { assemblyWriter, numbered } from '../assembly/write-assembly.js';
import { ALL_DEPENDENCIES, PLAIN_FORMS, type TestWriter } from '../test-writer.js';

export function bpfWriter(): TestWriter {
  return assemblyWriter(
    'BPF',
    {
      forms: [
        ...PLAIN_FORMS,
        { kind: 'read', annotation: 'A', order: 'acquire' },
        { kind: 'write', annotation: 'L', order: 'release' },
        // An exchange is always fully ordered, so no cycle names its order.
        { kind: 'update', annotation: 'X', order: 'relaxed', edge: { name: 'Rmw', read: 'P', write: 'P' } },
      ],
      fences: {},
      dependencies: ALL_DEPENDENCIES,
    },
    {
      // r10 is the frame pointer.
      registers: numbered('r', 0, 9),
      zero: (target, from) => [`${target} = ${from}`, `${target} ^= ${from}`],
      constant: (target, value, zero) => [`${target} = ${value}`, ...(zero ? [`${target} += ${zero}`] : [])],
      offset: (zero, address) => [`${zero} += ${address}`],
      branch: (register, label) => [`if ${register} != ${register} goto ${label}`],
      access({ form, address, value, result }) {
        const pointer = `(u32 *)(${address} + 0)`;
        const isPlain = form.order === 'plain';
        if (form.kind === 'read')
          return [`${result} = ${isPlain ? `*${pointer}` : `load_acquire(${pointer})`}`];
        if (form.kind === 'write')
          return [isPlain ? `*${pointer} = ${value}` : `store_release(${pointer}, ${value})`];
        return [`${result} = ${value}`, `${result} = xchg_32_32(${address} + 0, ${result})`];
      },
    },
  );
}
