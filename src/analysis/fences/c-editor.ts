import { readFunctions } from '../../dialects/c/read-functions.js';
import { withoutComments } from '../../dialects/c/statement-reader.js';
import type { Statement } from '../../dialects/c/syntax.js';
import { readHead } from '../../dialects/litmus/head.js';
import type { Program } from '../../program/program.js';
import type { Source } from '../../source/source.js';
import { ACQUIRE, fencesOf, RELEASE, strongerForms } from './menu.js';
import { isAccess, type Editor } from './site.js';
import { StatementEditor, type Nest } from './statement-editor.js';

/** `macros` are those of the model, which say which of the kernel's primitives there are. */
export function cEditor(program: Program, macros: Source | undefined): Editor {
  const { source } = program;
  const { end: start } = readHead(source);
  const { functions, end } = readFunctions(source, start);
  const code = ' '.repeat(start) + withoutComments(source.text.slice(start, end));
  const defines = (name: string): boolean => new RegExp(`^\\s*${name}\\s*\\(`, 'm').test(macros?.text ?? '');
  const isKernel =
    program.dialect === 'kernel' || (defines('smp_mb') && !/memory_order|__ATOMIC_/.test(code));
  const menu = isKernel
    ? fencesOf('kernel').filter(({ name }) => defines(name.replace('()', '')))
    : fencesOf('C');
  const editor = new StatementEditor(program, menu);

  const accesses = program.threads.flatMap((thread) =>
    thread.code.filter(isAccess).map(({ span }) => span.start),
  );
  const nestOf = (statement: Statement): Nest[] => {
    if (!statement.extent) return [];
    const { start: from } = statement.extent;
    const to = from + code.slice(from, statement.extent.end).trimEnd().length;
    const nest = (kind: Nest['kind'], children: readonly (Statement | undefined)[]): Nest[] => [
      {
        kind,
        start: from,
        end: to,
        accesses: accesses.some((at) => at >= from && at < to),
        children: children.flatMap((child) => (child ? nestOf(child) : [])),
      },
    ];
    if (statement.kind === 'if') return nest('branch', [statement.then, statement.otherwise]);
    if (statement.kind === 'loop') return nest('loop', [statement.body]);
    if (statement.kind === 'block' && code[from] === '{') return nest('block', statement.body);
    return nest(statement.kind === 'simple' ? 'simple' : 'exit', []);
  };
  for (const { body } of functions) editor.addThread(body.kind === 'block' ? body.body.flatMap(nestOf) : []);

  for (const call of callsIn(code)) {
    if (isKernel) addKernelForms(editor, call, defines);
    else addOrders(editor, call, code);
  }
  return editor;
}

interface CallText {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  /** The text after its opening bracket, with that of brackets within it blanked. */
  readonly operands: string;
}

function* callsIn(code: string): Generator<CallText> {
  for (const { 0: head, 1: name, index: start } of code.matchAll(/\b(\w+)\s*\(/g)) {
    let operands = '';
    let end = start + head.length;
    for (let depth = 1; depth > 0 && end < code.length; end++) {
      depth += code[end] === '(' ? 1 : code[end] === ')' ? -1 : 0;
      operands += depth > 1 ? '(' : code[end];
    }
    yield { name, start, end, operands };
  }
}

const GCC_ACCESS = /^__atomic_(?!\w+_fence)(\w+?)(?:_n)?$/;

function addOrders(editor: StatementEditor, call: CallText, code: string): void {
  const operation = /^atomic_(\w+)_explicit$/.exec(call.name)?.[1] ?? GCC_ACCESS.exec(call.name)?.[1];
  const found = /\b(?:memory_order|__ATOMIC)_(\w+)/d.exec(call.operands);
  if (!operation || !found) return;
  const access =
    operation === 'load' ? 'read' : /^(store|flag_clear|clear)$/.test(operation) ? 'write' : 'both';
  const [start, end] = found.indices![1].map((index) => call.end - call.operands.length + index);
  editor.addAccess(call, strongerForms(code.slice(start, end).toLowerCase(), access), ({ name }) => [
    { start, end, text: found[0].startsWith('__') ? name.toUpperCase() : name },
  ]);
}

/** `READ_ONCE(*x)` takes the variable, and `smp_load_acquire(x)` its address. */
const KERNEL_FORMS = new Map([
  ['READ_ONCE', { kind: ACQUIRE, name: 'smp_load_acquire', star: true }],
  ['WRITE_ONCE', { kind: RELEASE, name: 'smp_store_release', star: true }],
  ['atomic_read', { kind: ACQUIRE, name: 'atomic_read_acquire', star: false }],
  ['atomic_set', { kind: RELEASE, name: 'atomic_set_release', star: false }],
]);

function addKernelForms(editor: StatementEditor, call: CallText, defines: (name: string) => boolean): void {
  const { name, start, operands } = call;
  const form = KERNEL_FORMS.get(name);
  const star = /^\s*\*\s*(?=\w+\s*[,)])/.exec(operands)?.[0];
  if (form && defines(form.name) && (!form.star || star)) {
    const end = call.end - operands.length + (form.star ? star!.length : 0);
    editor.addAccess(call, [form.kind], () => [{ start, end, text: `${form.name}(` }]);
  }
  const stem = /^(\w+)_relaxed$/.exec(name)?.[1];
  // With no suffix an update is fully ordered, which is the kernel's nearest to `acq_rel`.
  const renamed = (order: string): string => (order === 'acq_rel' ? stem! : `${stem}_${order}`);
  const forms = strongerForms('relaxed', 'both');
  if (stem && forms.every((kind) => defines(renamed(kind.name)))) {
    editor.addAccess(call, forms, (kind) => [{ start, end: start + name.length, text: renamed(kind.name) }]);
  }
}
