import { assemblyWriter, numbered, type AccessText } from '../assembly/write-assembly.js';
import { ALL_DEPENDENCIES, PLAIN_FORMS, updateForms, type TestWriter } from '../test-writer.js';

export function lisaWriter(): TestWriter {
  return assemblyWriter(
    'LISA',
    {
      forms: [...PLAIN_FORMS, ...updateForms('Rmw', 'X')],
      // The fences of herd7's tutorial, which the shipped model knows.
      fences: { FenceHw: 'f[hw]', FenceLw: 'f[lw]', FenceDep: 'f[dep]', FenceWr: 'f[wr]' },
      usualFences: ['FenceHw', 'FenceLw', 'FenceDep'],
      dependencies: ALL_DEPENDENCIES,
    },
    {
      registers: numbered('r', 0, 99),
      direct: true,
      zero: (target, from) => [`mov ${target} (xor ${from} ${from})`],
      branch: (register, label) => [`b[] ${register} ${label}`],
      access,
    },
  );
}

function access({ form, location, written, result, dependency, zero }: AccessText): string[] {
  const address = dependency?.kind === 'addr' ? `${location}+${zero}` : location;
  if (form.kind === 'read') return [`r[] ${result} ${address}`];
  const [before, value] =
    dependency?.kind === 'data' ? [[`mov ${zero} (add ${zero} ${written})`], zero] : [[], written];
  return [
    ...before,
    form.kind === 'write' ? `w[] ${address} ${value}` : `rmw[] ${result} ${value} ${address}`,
  ];
}
