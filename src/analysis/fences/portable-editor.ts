import { withoutComments } from '../../dialects/c/statement-reader.js';
import { builtins } from '../../dialects/portable/builtins.js';
import { readItems } from '../../dialects/portable/read-items.js';
import {
  someSubterm,
  subtermsOf,
  type Call,
  type Statement,
  type Term,
} from '../../dialects/portable/syntax.js';
import { Tokens } from '../../dialects/portable/tokens.js';
import type { Instruction } from '../../program/instruction.js';
import type { Program } from '../../program/program.js';
import type { Span } from '../../source/source.js';
import { ACQUIRE, fencesOf, RELEASE, strongerForms, type Kind } from './menu.js';
import { isAccess, type Edit, type Editor } from './site.js';
import { StatementEditor, type Nest } from './statement-editor.js';

/** A form goes inside any fence that is put before or after its statement. */
const OPENING = 2 ** 40;

const keyOf = ({ start, end }: Span): string => `${start} ${end}`;

export function portableEditor(program: Program): Editor {
  const editor = new StatementEditor(program, fencesOf('portable'));
  const reader = new PortableSites(program, editor);
  for (const item of readItems(new Tokens(program.source))) {
    if (item.kind === 'function') editor.addFunction(reader.nestOf(item.body));
    if (item.kind === 'thread') editor.addThread(reader.nestOf(item.body).children);
  }
  return editor;
}

class PortableSites {
  /** By their spans. */
  private readonly accesses = new Map<string, Instruction>();

  constructor(
    private readonly program: Program,
    private readonly editor: StatementEditor,
  ) {
    for (const { code } of program.threads) {
      for (const access of code.filter(isAccess)) {
        // Through a parameter, one access can be plain in one call and atomic in another. A form would weaken that one.
        const known = this.accesses.get(keyOf(access.span));
        if (!known || !('annotation' in known) || known.annotation.order === 'plain')
          this.accesses.set(keyOf(access.span), access);
      }
    }
  }

  /** Offers the forms of the statement's accesses on the way. */
  nestOf(statement: Statement): Nest {
    const terms = termsOf(statement);
    const isEffect = statement.kind === 'effects';
    for (const term of terms) this.addForms(term, isEffect);
    const accesses = terms.some((term) =>
      someSubterm(term, (each) => each.kind === 'call' || this.accesses.has(keyOf(each))),
    );
    const nest = (
      kind: Nest['kind'],
      children: readonly (Statement | undefined)[],
      end = statement.end,
    ): Nest => ({
      kind,
      start: statement.start,
      end,
      accesses,
      children: children.flatMap((child) => (child ? this.nestOf(child) : [])),
    });
    switch (statement.kind) {
      case 'block':
        return nest('block', statement.body);
      case 'if':
        return nest('branch', [...statement.arms.map(({ body }) => body), statement.otherwise]);
      case 'loop':
        return nest('loop', [statement.body]);
      case 'transaction':
        return { ...nest('branch', [statement.body]), accesses: true };
      case 'exit':
        return nest('exit', []);
      default: {
        const rest = withoutComments(this.program.source.text.slice(statement.end));
        return nest('simple', [], statement.end + rest.indexOf(';') + 1);
      }
    }
  }

  private addForms(term: Term, isEffect: boolean): void {
    const access = this.accesses.get(keyOf(term));
    const isPlain = (op: string): boolean =>
      access?.op === op && 'annotation' in access && access.annotation.order === 'plain';
    const around = (opening: string, closing: string): Edit[] => [
      { start: term.start, end: term.start, text: opening, order: OPENING - term.end },
      { start: term.end, end: term.end, text: closing, order: -term.start },
    ];
    let inner = subtermsOf(term);
    if (term.kind === 'call') this.addOrders(term);
    else if (term.kind === 'assign') {
      // The target of `x++` is read too, but cannot be written as a load.
      inner = [...subtermsOf(term.target), term.value];
      const sign = /^\s*=(?!=)/.exec(this.program.source.text.slice(term.target.end, term.value.start));
      if (isEffect && sign && !term.bracketed && isPlain('store')) {
        const comma = { start: term.target.end, end: term.target.end + sign[0].length, text: ',' };
        this.editor.addAccess(term, [RELEASE], () => [...around('store(', ', release)'), comma]);
      }
    } else if (isPlain('load')) this.editor.addAccess(term, [ACQUIRE], () => around('load(', ', acquire)'));
    for (const subterm of inner) this.addForms(subterm, false);
  }

  private addOrders(call: Call): void {
    const { ordered, place, values = [] } = builtins().get(call.callee.name) ?? {};
    if (!ordered || !place) return;
    // A second order is that of a compare-and-swap's failure, which only reads.
    call.operands.slice(values.length + 1).forEach((order, second) => {
      if (order.kind !== 'name') return;
      const edits = ({ name }: Kind): Edit[] => [{ start: order.start, end: order.end, text: name }];
      this.editor.addAccess(
        second ? order : call,
        strongerForms(order.name, second ? 'read' : ordered),
        edits,
      );
    });
  }
}

function termsOf(statement: Statement): readonly Term[] {
  switch (statement.kind) {
    case 'effects':
      return statement.terms;
    case 'let':
      return statement.declarators.flatMap(({ initial }) => initial ?? []);
    case 'if':
      return statement.arms.map(({ test }) => test);
    case 'exit':
      return statement.value ? [statement.value] : [];
    case 'loop':
      return [statement.first, statement.step]
        .flatMap((part) => (part ? termsOf(part) : []))
        .concat(statement.test ?? []);
    default:
      return [];
  }
}
