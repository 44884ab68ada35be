import { BINARIES, CASTS, newStatement, type OperandReader } from './read-operand.js';
import type { Operand, Statement } from './syntax.js';
import { nameOf } from './tokens.js';
import { BOOLEAN, elementOf, POINTER, structType, VOID } from './types.js';

const ORDERS = /^(?:unordered|monotonic|acquire|release|acq_rel|seq_cst)$/;

/** An instruction that is not known has only its opcode, and is refused if it is reached. */
export function readStatement(reader: OperandReader): Statement {
  const { tokens } = reader;
  const result = tokens.peek(1) === '=' ? nameOf(tokens.next()) : undefined;
  if (result !== undefined) tokens.next();
  if (/^(?:must|no)?tail$/.test(tokens.peek())) tokens.next();
  const statement = newStatement(tokens.next(), tokens.start);
  statement.result = result;
  statement.location = tokens.attachment('!dbg');
  if (statement.opcode === 'call' || statement.opcode === 'invoke') readCall(reader, statement);
  else if (statement.opcode === '#dbg_declare') readDeclaration(reader, statement);
  else readOperands(reader, statement);
  return statement;
}

function readOperands(reader: OperandReader, statement: Statement): void {
  const { tokens } = reader;
  const { opcode, operands, labels } = statement;
  /** Whether another operand follows, and not an alignment or an attachment. */
  const more = (): boolean =>
    tokens.peek() === ',' && !/^(?:!|align$|addrspace$)/.test(tokens.peek(1)) && tokens.accept(',');
  const typed = (count: number): void => {
    for (let i = 0; i < count; i++) {
      if (i > 0) tokens.expect(',');
      operands.push(reader.typed());
    }
  };
  const label = (): void => {
    tokens.expect('label');
    labels.push(nameOf(tokens.next()));
  };
  const orders = (): void => {
    if (tokens.accept('syncscope')) {
      if (tokens.peek(1) === '"singlethread"') statement.words.push('singlethread');
      tokens.skipBrackets();
    }
    while (ORDERS.test(tokens.peek())) statement.words.push(tokens.next());
  };
  if (opcode === 'fence') return orders();
  if (opcode[0] === '#') return;
  statement.words = reader.keywords();
  if (BINARIES.has(opcode) || opcode === 'icmp' || opcode === 'fcmp') {
    typed(1);
    tokens.expect(',');
    operands.push(reader.value(operands[0].type));
    statement.type = BINARIES.has(opcode) ? operands[0].type : BOOLEAN;
    return;
  }
  if (CASTS.has(opcode)) {
    typed(1);
    tokens.expect('to');
    statement.type = reader.type();
    return;
  }
  switch (opcode) {
    case 'alloca':
    case 'getelementptr':
      statement.subject = reader.type();
      statement.type = POINTER;
      while (more()) typed(1);
      if (opcode !== 'alloca' && operands.length === 0) tokens.fail('a pointer');
      return;
    case 'load':
      statement.type = reader.type();
      tokens.expect(',');
      typed(1);
      return orders();
    case 'store':
      typed(2);
      return orders();
    case 'atomicrmw':
      typed(2);
      statement.type = operands[1].type;
      return orders();
    case 'cmpxchg':
      typed(3);
      statement.type = structType([operands[1].type, BOOLEAN]);
      return orders();
    case 'select':
      typed(3);
      statement.type = operands[1].type;
      return;
    case 'fneg':
    case 'freeze':
      typed(1);
      statement.type = operands[0].type;
      return;
    case 'extractvalue':
    case 'insertvalue': {
      typed(opcode === 'insertvalue' ? 2 : 1);
      let { type } = operands[0];
      while (more()) {
        statement.indices.push(tokens.number());
        type = elementOf(type, statement.indices.at(-1)!)?.type ?? tokens.fail('the index of an element');
      }
      statement.type = opcode === 'insertvalue' ? operands[0].type : type;
      return;
    }
    case 'phi':
      statement.type = reader.type();
      do {
        tokens.expect('[');
        operands.push(reader.value(statement.type));
        tokens.expect(',');
        labels.push(nameOf(tokens.next()));
        tokens.expect(']');
      } while (more());
      return;
    case 'br':
      if (tokens.peek() === 'label') return label();
      typed(1);
      for (let i = 0; i < 2; i++) {
        tokens.expect(',');
        label();
      }
      return;
    case 'switch':
      typed(1);
      tokens.expect(',');
      label();
      tokens.expect('[');
      while (!tokens.accept(']')) {
        typed(1);
        tokens.expect(',');
        label();
      }
      return;
    case 'ret':
      if (!tokens.accept('void')) typed(1);
      return;
    case 'va_arg':
      typed(1);
      tokens.expect(',');
      statement.type = reader.type();
  }
}

function readCall(reader: OperandReader, statement: Statement): void {
  const { tokens } = reader;
  reader.keywords();
  const type = reader.type();
  statement.subject = type;
  statement.type = type.kind === 'function' ? type.result : type;
  statement.allocated = tokens.attachment('!heapallocsite');
  const callee = reader.value(POINTER);
  if (callee.kind === 'global' && callee.name.startsWith('llvm.dbg.')) {
    statement.opcode = `#dbg_${callee.name.slice('llvm.dbg.'.length)}`;
    if (statement.opcode === '#dbg_declare') readDeclaration(reader, statement);
    return;
  }
  tokens.expect('(');
  const operands = tokens.list(')', () => {
    if (tokens.accept('metadata')) return metadata(reader);
    const operandType = reader.type();
    const attributes = reader.attributes();
    statement.passing.push({ byValue: attributes.get('byval'), defined: attributes.has('noundef') });
    return reader.value(operandType);
  });
  statement.operands = [callee, ...operands];
  if (statement.opcode !== 'invoke') return;
  // Nothing is ever thrown, so only the normal destination counts.
  while (tokens.next() !== 'to');
  tokens.expect('label');
  statement.labels.push(nameOf(tokens.next()));
}

/** Its operands are the variable's address and its `DILocalVariable`. */
function readDeclaration(reader: OperandReader, statement: Statement): void {
  const { tokens } = reader;
  tokens.expect('(');
  for (let i = 0; i < 2; i++) {
    tokens.accept('metadata');
    statement.operands.push(metadata(reader));
    tokens.expect(',');
  }
}

function metadata(reader: OperandReader): Operand {
  const { tokens } = reader;
  if (tokens.peek() !== '!') return tokens.peek()[0] === '!' ? reader.value(VOID) : reader.typed();
  while (tokens.next() !== '}');
  return { type: VOID, kind: 'metadata', node: -1 };
}
