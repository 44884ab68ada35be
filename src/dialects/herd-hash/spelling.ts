/** How herd7 prints the instructions of one instruction set, which is the text that it hashes. */
export interface HerdSpelling {
  /** Whether it prints mnemonics and keywords in capitals. */
  readonly capitals: boolean;
  /** Its name for a register, or nothing if the word is not known to be one. */
  register(word: string): string | undefined;
  /** The first form that fits is taken. An instruction that fits none leaves its test without a hash. */
  readonly forms: readonly Form[];
}

/**
 * A pattern for the lower-case mnemonic; the shapes of the operands, separated by `|`; and what is printed.
 *
 * In a shape, `R` is a register, `N` a number, `0` zero, `V` a variable and `L` a label, which comes last.
 * Anything else stands for itself, and `a/b` for either word.
 *
 * In what is printed, `@m` is the mnemonic, `@a` and `@b` are the groups of its pattern, `@1` is the first
 * register, number or word, and `@o` is all the operands without blanks. The default is `@m @o`.
 */
export type Form = readonly [mnemonics: string, shapes: string, printed?: string];

/** An instruction as herd7 prints it, but for the label that may end it. herd7 renames those. */
export interface Spelt {
  readonly text: string;
  readonly label?: string;
}

const TOKEN = /-?\d\w*|[%\w][\w/]*|\S/g;
const WORD = /^[A-Za-z_]\w*$/;
/** Others are read in another base, or cut to a machine's word, by one tool or the other. */
const PLAIN_NUMBER = /^(?:0|-?[1-9]\d{0,8}|0x[\da-fA-F]{1,7})$/;

export class Speller {
  private readonly forms: { pattern: RegExp; form: Form }[];
  private readonly known = new Map<string, Spelt | undefined>();

  constructor(private readonly spelling: HerdSpelling) {
    this.forms = spelling.forms.map((form) => ({ pattern: new RegExp(`^(?:${form[0]})$`), form }));
  }

  spell(instruction: string): Spelt | undefined {
    if (this.known.size > 10_000) this.known.clear();
    if (!this.known.has(instruction)) this.known.set(instruction, this.spellAnew(instruction));
    return this.known.get(instruction);
  }

  private spellAnew(instruction: string): Spelt | undefined {
    const mnemonic = /^[\w.]*/.exec(instruction)![0];
    const tokens = instruction.slice(mnemonic.length).match(TOKEN) ?? [];
    for (const { pattern, form } of this.forms) {
      const groups = pattern.exec(mnemonic.toLowerCase());
      for (const shape of groups ? form[1].split('|') : []) {
        const operands = this.fit(tokens, shape.match(TOKEN) ?? []);
        if (operands === undefined) continue;
        const values = operands.filter((operand) => /\w/.test(operand));
        const text = (form[2] ?? (tokens.length > 0 ? '@m @o' : '@m')).replace(/@(.)/g, (_, key: string) => {
          if (key === 'o') return operands.join('');
          return /\d/.test(key) ? values[Number(key) - 1] : this.cased(groups!['mab'.indexOf(key)] ?? '');
        });
        return { text, ...(shape.trimEnd().endsWith('L') && { label: tokens.at(-1) }) };
      }
    }
    return undefined;
  }

  /** Each token as herd7 prints it, if they have this shape. */
  private fit(tokens: readonly string[], shape: readonly string[]): string[] | undefined {
    if (tokens.length !== shape.length) return undefined;
    const printed = tokens.map((token, i) => this.tokenAs(shape[i], token));
    return printed.includes(undefined) ? undefined : (printed as string[]);
  }

  private tokenAs(wanted: string, token: string): string | undefined {
    if (wanted === 'R') return this.spelling.register(token);
    if (wanted === 'L') return WORD.test(token) ? '' : undefined;
    if (wanted === 'V') return WORD.test(token) && !this.spelling.register(token) ? token : undefined;
    if (wanted === 'N' || wanted === '0')
      return PLAIN_NUMBER.test(token) && (wanted === 'N' || Number(token) === 0)
        ? `${Number(token)}`
        : undefined;
    return wanted.split('/').includes(token.toLowerCase()) ? this.cased(token) : undefined;
  }

  private cased(word: string): string {
    return this.spelling.capitals ? word.toUpperCase() : word.toLowerCase();
  }
}

/** A register that the test names for itself, such as `%x0`. */
export const symbolicRegister = (word: string): string | undefined =>
  /^%[A-Za-z]\w*$/.test(word) ? word : undefined;
