import { assemblyWriter } from '../assembly/write-assembly.js';
import { PLAIN_FORMS, updateForms, type TestWriter } from '../test-writer.js';

const REGISTERS = ['ax', 'bx', 'cx', 'dx', 'si', 'di'];

function vocabulary(spelt: (mnemonic: string) => string): Omit<TestWriter, 'write'> {
  return {
    forms: [...PLAIN_FORMS, ...updateForms('Rmw', 'X')],
    fences: Object.fromEntries(['MFence', 'SFence', 'LFence'].map((name) => [name, spelt(name)])),
    // The other two order nothing that x86 does not keep in order anyway.
    usualFences: ['MFence'],
    dependencies: [],
    // On this instruction set, diy7's `A` is an atomic access.
    aliases: { Exch: 'Rmw', Xchg: 'Rmw', A: 'X' },
  };
}

export function x86Writer(): TestWriter {
  return assemblyWriter(
    'X86',
    vocabulary((name) => name.toUpperCase()),
    {
      registers: REGISTERS.map((name) => `E${name.toUpperCase()}`),
      direct: true,
      access({ form, location, written, result }) {
        if (form.kind === 'read') return [`MOV ${result},[${location}]`];
        if (form.kind === 'write') return [`MOV [${location}],$${written}`];
        return [`MOV ${result},$${written}`, `XCHG [${location}],${result}`];
      },
    },
  );
}

export function x86_64Writer(): TestWriter {
  return assemblyWriter(
    'X86_64',
    vocabulary((name) => name.toLowerCase()),
    {
      registers: REGISTERS.map((name) => `r${name}`),
      direct: true,
      access({ form, location, written, result }) {
        const register = result.replace('r', '%e');
        if (form.kind === 'read') return [`movl (${location}),${register}`];
        if (form.kind === 'write') return [`movl $${written},(${location})`];
        return [`movl $${written},${register}`, `xchgl ${register},(${location})`];
      },
    },
  );
}
