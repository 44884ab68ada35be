import type { Architecture } from '../../program/program.js';
import { strongerForms, type Kind } from './menu.js';

export interface Forms {
  readonly kinds: readonly Kind[];
  /** The instruction in the form of that name. */
  readonly write: (kind: string) => string;
}

interface Family {
  /** Of the mnemonic. Its groups are what comes before the order, the order, and what comes after. */
  readonly pattern: RegExp;
  readonly access: 'read' | 'write' | 'both';
  readonly orders: Readonly<Record<string, string>>;
}

const ARM_ORDERS = { relaxed: '', acquire: 'a', release: 'l', acq_rel: 'al' };
const RISCV_ORDERS = { relaxed: '', acquire: '.aq', release: '.rl', acq_rel: '.aq.rl' };
const OPERATIONS = '(?:add|clr|eor|set|[su]m(?:ax|in))';

const FAMILIES: Partial<Record<Architecture, readonly Family[]>> = {
  AArch64: [
    { pattern: /^(ld)()((?:x?r[bh]?|xp))$/, access: 'read', orders: ARM_ORDERS },
    { pattern: /^(st)()((?:x?r[bh]?|xp))$/, access: 'write', orders: ARM_ORDERS },
    {
      pattern: new RegExp(`^(swp|casp?|ld${OPERATIONS})([al]?)([bh]?)$`),
      access: 'both',
      orders: ARM_ORDERS,
    },
    { pattern: new RegExp(`^(st${OPERATIONS})()([bh]?)$`), access: 'write', orders: ARM_ORDERS },
  ],
  // The base instruction set has no acquiring or releasing form of a plain load or store.
  RISCV: [
    { pattern: /^(lr\.[wd])()()$/, access: 'read', orders: RISCV_ORDERS },
    { pattern: /^(sc\.[wd])()()$/, access: 'write', orders: RISCV_ORDERS },
    { pattern: /^(amo\w+\.[bhwd])(\.aq|\.rl|)()$/, access: 'both', orders: RISCV_ORDERS },
  ],
};

/** The acquiring and releasing forms of an instruction, if it has any. */
export function assemblyForms(architecture: Architecture, instruction: string): Forms | undefined {
  const [, mnemonic, operands] = /^([\w.]*)([^]*)$/.exec(instruction)!;
  // AArch64's forms take a bare register as their address.
  if (architecture === 'AArch64' && !/\[\s*%?\w+\s*\]\s*$/.test(operands)) return undefined;
  for (const { pattern, access, orders } of FAMILIES[architecture] ?? []) {
    const [, head, suffix, tail] = pattern.exec(mnemonic.toLowerCase()) ?? [];
    if (head === undefined) continue;
    const order = Object.keys(orders).find((name) => orders[name] === suffix)!;
    const inItsCase = (name: string): string => (/^[A-Z]/.test(mnemonic) ? name.toUpperCase() : name);
    return {
      kinds: strongerForms(order, access),
      write: (kind) => inItsCase(head + orders[kind] + tail) + operands,
    };
  }
  return undefined;
}
