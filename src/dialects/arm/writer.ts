import { acquires, releases } from '../../program/annotation.js';
import { assemblyWriter, numbered } from '../assembly/write-assembly.js';
import { ALL_DEPENDENCIES, PLAIN_FORMS, updateForms, type TestWriter } from '../test-writer.js';
import { BARRIER_SETS } from './barriers.js';

/** Each barrier by diy7's name for it. The one for the whole system ends in `full`. */
export function barrierTexts(full: '' | '.SY'): Record<string, string> {
  const others = BARRIER_SETS.filter((name) => /\.(?!SY)|ISB/.test(name));
  return Object.fromEntries(
    [`DMB${full}`, `DSB${full}`, ...others].map((name) => [name, name.replace('.', ' ')]),
  );
}

export function armWriter(): TestWriter {
  return assemblyWriter(
    'ARM',
    {
      forms: [
        ...PLAIN_FORMS,
        { kind: 'read', annotation: 'Acq', order: 'acquire' },
        { kind: 'write', annotation: 'Rel', order: 'release' },
        ...updateForms('Rmw', 'X', ['P', 'Acq', 'Rel']),
      ],
      fences: barrierTexts(''),
      usualFences: ['DMB', 'DMB.ST', 'ISB'],
      dependencies: ALL_DEPENDENCIES,
      controlFence: { name: 'Isb', fence: 'ISB' },
      // On this instruction set, diy7's `A` is an atomic access.
      aliases: { LxSx: 'Rmw', A: 'X', 'DMB.SY': 'DMB', 'DSB.SY': 'DSB' },
    },
    {
      registers: numbered('R', 0, 12),
      zero: (target, from) => [`EOR ${target},${from},${from}`],
      constant: (target, value, zero) => [
        zero ? `ADD ${target},${zero},#${value}` : `MOV ${target},#${value}`,
      ],
      offset: (zero, address) => [`ADD ${zero},${address},${zero}`],
      branch: (register, label) => [`CMP ${register},${register}`, `BNE ${label}`],
      access(step) {
        const { form, address, value, result } = step;
        if (form.kind === 'read') return [`${form.order === 'plain' ? 'LDR' : 'LDA'} ${result},[${address}]`];
        if (form.kind === 'write') return [`${form.order === 'plain' ? 'STR' : 'STL'} ${value},[${address}]`];
        return [
          `${acquires(form.order) ? 'LDAEX' : 'LDREX'} ${result},[${address}]`,
          `${releases(form.order) ? 'STLEX' : 'STREX'} ${step.expect(0)},${value},[${address}]`,
        ];
      },
    },
  );
}
