import { bitsOfDouble, bitsOfSingle } from '../../../program/floating-point.js';
import type { Operand, Statement } from './syntax.js';
import { nameOf, nodeNumber, unquote, type Tokens } from './tokens.js';
import { BOOLEAN, floatType, POINTER, sequenceType, structType, VOID, type Type } from './types.js';

export interface TypeNames {
  /** Of a token such as `i32` or `%struct.node`. */
  typeNamed(token: string): Type | undefined;
}

const KEYWORD_TYPES = new Map<string, Type>([
  ['ptr', POINTER],
  ...['void', 'label', 'metadata', 'token', 'opaque'].map((name): [string, Type] => [name, VOID]),
  ...Object.entries({
    half: 16,
    bfloat: 16,
    float: 32,
    double: 64,
    x86_fp80: 80,
    fp128: 128,
    ppc_fp128: 128,
  }).map(([name, bits]): [string, Type] => [name, floatType(bits)]),
]);

const words = (text: string): Set<string> => new Set(text.split(' '));

export const CASTS = words(
  'trunc zext sext fptrunc fpext fptoui fptosi uitofp sitofp ptrtoint ptrtoaddr inttoptr bitcast addrspacecast',
);
export const BINARIES = words(
  'add sub mul udiv sdiv urem srem shl lshr ashr and or xor fadd fsub fmul fdiv frem',
);
const ZEROS = words('null zeroinitializer undef poison none false');
const OTHER_VALUES = words(
  'true asm splat blockaddress dso_local_equivalent no_cfi getelementptr icmp fcmp select',
);

export function newStatement(opcode: string, offset: number): Statement {
  return {
    opcode,
    result: undefined,
    type: VOID,
    operands: [],
    words: [],
    labels: [],
    subject: undefined,
    indices: [],
    passing: [],
    location: -1,
    allocated: -1,
    offset,
  };
}

/** Reads types and operands from a line. */
export class OperandReader {
  constructor(
    readonly tokens: Tokens,
    private readonly names: TypeNames,
  ) {}

  type(): Type {
    const { tokens } = this;
    for (let type = this.simpleType(); ;) {
      if (tokens.accept('*')) type = POINTER;
      else if (tokens.accept('addrspace')) tokens.skipBrackets();
      else if (tokens.accept('(')) {
        const listed = tokens.list(')', () => tokens.accept('...') || this.type());
        const variadic = listed.includes(true);
        type = {
          kind: 'function',
          result: type,
          fixed: listed.length - +variadic,
          variadic,
          size: 0,
          align: 1,
        };
      } else return type;
    }
  }

  /** The keywords before a type, with their arguments passed over. */
  keywords(): string[] {
    const { tokens } = this;
    const found: string[] = [];
    for (let token; /^[a-z_\d]/.test((token = tokens.peek())); tokens.skipBrackets()) {
      if (KEYWORD_TYPES.has(token) || /^i\d+$/.test(token)) break;
      found.push(tokens.next());
    }
    return found;
  }

  /** The attributes between a type and its value, each with the type that it names, if any. */
  attributes(): Map<string, Type | undefined> {
    const { tokens } = this;
    const found = new Map<string, Type | undefined>();
    for (let token; /^[a-z]\w*$/.test((token = tokens.peek()));) {
      if (ZEROS.has(token) || OTHER_VALUES.has(token) || CASTS.has(token) || BINARIES.has(token)) break;
      found.set(tokens.next(), undefined);
      if (token === 'byval' && tokens.accept('(')) found.set(token, tokens.list(')', () => this.type())[0]);
      else if (token === 'align' && tokens.peek() !== '(') tokens.number();
      else tokens.skipBrackets();
    }
    return found;
  }

  typed(): Operand {
    return this.value(this.type());
  }

  value(type: Type): Operand {
    const { tokens } = this;
    const token = tokens.peek();
    if (!/^[-+%@!<[{\da-z]/.test(token)) tokens.fail('a value');
    if (/^[-+\d]/.test(token)) return this.number(type);
    tokens.next();
    if (token[0] === '%') return { type, kind: 'local', name: nameOf(token) };
    if (token[0] === '@') return { type, kind: 'global', name: nameOf(token) };
    if (token[0] === '!') {
      tokens.skipBrackets();
      return { type, kind: 'metadata', node: nodeNumber(token) };
    }
    if (ZEROS.has(token)) return { type, kind: 'zero' };
    if (token.startsWith('c"')) return { type, kind: 'string', text: unquote(token) };
    switch (token) {
      case 'true':
        return { type, kind: 'bits', value: 1n };
      case '[':
      case '{':
      case '<': {
        const packed = token === '<' && tokens.accept('{');
        const close = token === '[' ? ']' : token === '{' || packed ? '}' : '>';
        const elements = tokens.list(close, () => this.typed());
        if (packed) tokens.expect('>');
        return { type, kind: 'aggregate', elements };
      }
      case 'asm': {
        this.keywords();
        const text = unquote(tokens.next());
        tokens.expect(',');
        return { type, kind: 'assembly', text, constraints: unquote(tokens.next()) };
      }
      case 'dso_local_equivalent':
      case 'no_cfi':
        return tokens.nested(() => this.value(type));
      case 'blockaddress':
      case 'splat':
        tokens.skipBrackets();
        return { type, kind: 'unsupported', what: token === 'splat' ? 'a vector' : 'the address of a label' };
      default:
        return { type, kind: 'expression', statement: this.constantExpression(token, type) };
    }
  }

  private constantExpression(opcode: string, type: Type): Statement {
    const { tokens } = this;
    const statement = { ...newStatement(opcode, tokens.start), type };
    while (/^[a-z]/.test(tokens.peek())) {
      statement.words.push(tokens.next());
      if (statement.words.at(-1) === 'inrange') tokens.skipBrackets();
    }
    tokens.expect('(');
    if (opcode === 'getelementptr') {
      statement.subject = this.type();
      tokens.expect(',');
    }
    statement.operands = tokens.list(')', () => {
      tokens.accept('inrange');
      const operand = this.typed();
      if (tokens.accept('to')) this.type();
      return operand;
    });
    const needed = BINARIES.has(opcode) || opcode.endsWith('cmp') ? 2 : opcode === 'select' ? 3 : 1;
    if (statement.operands.length < needed) tokens.fail(`${needed} operands`);
    if (opcode.endsWith('cmp')) statement.type = BOOLEAN;
    return statement;
  }

  private number(type: Type): Operand {
    const { tokens } = this;
    const token = tokens.peek();
    if (type.kind !== 'float') {
      if (!/^-?\d+$/.test(token)) tokens.fail('an integer');
      return { type, kind: 'bits', value: BigInt(tokens.next()) };
    }
    const isHexadecimal = /^0x[HKLMR]?[\dA-Fa-f]+$/.test(token);
    if (!isHexadecimal && Number.isNaN(Number(token))) tokens.fail('a number');
    tokens.next();
    if (/^0x[HKLMR]/.test(token)) return { type, kind: 'bits', value: BigInt(`0x${token.slice(3)}`) };
    // A `float` is written as the `double` of the same value.
    const double = isHexadecimal ? BigInt(token) : bitsOfDouble(Number(token));
    return { type, kind: 'bits', value: type.bits === 32 ? bitsOfSingle(double) : double };
  }

  private simpleType(): Type {
    const { tokens } = this;
    const token = tokens.peek();
    const named = KEYWORD_TYPES.get(token) ?? this.names.typeNamed(token);
    if (!named && token !== '{' && token !== '[' && token !== '<') tokens.fail('a type');
    tokens.next();
    if (named) return named;
    const packed = token === '<' && tokens.accept('{');
    if (token === '{' || packed) {
      const fields = tokens.list('}', () => this.type());
      if (packed) tokens.expect('>');
      return structType(fields, packed);
    }
    const length = tokens.number();
    tokens.expect('x');
    const element = tokens.nested(() => this.type());
    tokens.expect(token === '[' ? ']' : '>');
    return sequenceType(token === '[' ? 'array' : 'vector', length, element);
  }
}
