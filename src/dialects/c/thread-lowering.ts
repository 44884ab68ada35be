import { constant, type Expression } from '../../program/expression.js';
import type { ThreadBuilder } from '../../program/thread-builder.js';
import { LIMITS } from '../../source/limits.js';
import type { Source } from '../../source/source.js';
import { didYouMean } from '../../source/suggest.js';
import { arithmetic, int } from './arithmetic.js';
import type { Builtin } from './builtin.js';
import { pointerTo, type Typed } from './c-type.js';
import { c11Functions } from './c11-functions.js';
import { ExpressionLowering } from './expression-lowering.js';
import { kernelPrimitives } from './kernel-primitives.js';
import { expand, type Macros } from './macros.js';
import type { Declarator, Piece, Statement, TermOf } from './syntax.js';
import type { Variables } from './variables.js';

/** What gives a call its meaning. */
export interface Library {
  readonly macros: Macros | undefined;
  readonly lkmmv2: boolean;
}

const KERNEL_NAME =
  /^(?:(?:READ|WRITE)_ONCE$|barrier$|smp_|s?rcu_|spin_|synchronize_|(?:atomic_)?(?:cmp)?xchg|atomic_(?:read|set|add|sub|inc|dec|and|or|xor)|atomic_fetch_\w+_(?:relaxed|acquire|release)$)/;

let c11: ReadonlyMap<string, Builtin> | undefined;
const kernel: (ReadonlyMap<string, Builtin> | undefined)[] = [];

/** Lowers one thread's statements and calls. */
export class ThreadLowering extends ExpressionLowering {
  usesKernelPrimitives = false;

  constructor(
    source: Source,
    builder: ThreadBuilder,
    variables: Variables,
    private readonly library: Library,
  ) {
    super(source, builder, variables);
  }

  statement(statement: Statement): void {
    switch (statement.kind) {
      case 'simple':
        return this.simple(statement.piece);
      case 'block':
        for (const inner of statement.body) this.nested(inner);
        return;
      case 'if': {
        const { test, then, otherwise } = statement;
        return this.control.within('if', () =>
          this.flow.conditional(this.test(test), this.later(then), otherwise && this.later(otherwise)),
        );
      }
      case 'loop':
        return this.loop(statement);
      case 'exit':
        this.builder.span = statement.span;
        if (!this.flow.exit(statement.exit)) this.fail({ at: 0 }, `'${statement.exit}' is not inside a loop`);
    }
  }

  protected call(call: TermOf<'call'>): Typed | undefined {
    const { macros, lkmmv2 } = this.library;
    const macro = macros?.get(call.name);
    if (macro) {
      this.checkArity(call, [macro.parameters.length]);
      const body = expand(macro, call.args, this.builder.span, call.at);
      if (body.kind === 'simple') return this.effect(body.piece.term);
      this.statement(body);
      return undefined;
    }
    const primitives = (kernel[+lkmmv2] ??= kernelPrimitives(lkmmv2));
    const primitive = macros || call.name.startsWith('__') ? primitives.get(call.name) : undefined;
    const builtin = primitive ?? (c11 ??= c11Functions()).get(call.name) ?? this.unknown(call);
    this.usesKernelPrimitives ||= primitive !== undefined;
    this.checkArity(call, builtin.arity);
    return builtin.lower(this, call) ?? undefined;
  }

  private unknown(call: TermOf<'call'>): never {
    const { name } = call;
    if (name === 'sizeof') this.fail(call, 'sizeof is not supported', 'unsupported');
    // The kernel's scripts take the rest of the line for the name.
    if (this.library.macros) this.fail(call, `Unknown macro ${name}`);
    const advice = KERNEL_NAME.test(name)
      ? "; a Linux-kernel test needs the kernel's model: give --conf linux-kernel.cfg (for herd, -conf) from tools/memory-model in a kernel tree"
      : didYouMean(name, c11?.keys() ?? []);
    return this.fail(call, `Unknown macro ${name}${advice}`);
  }

  private checkArity(call: TermOf<'call'>, arity: readonly number[]): void {
    if (arity.includes(call.args.length)) return;
    const wanted = `${arity.join(' or ')} argument${arity.at(-1) === 1 ? '' : 's'}`;
    this.fail(call, `${call.name} takes ${wanted}, but is given ${call.args.length}`);
  }

  private later(statement: Statement): () => void {
    return () => this.nested(statement);
  }

  private nested(statement: Statement): void {
    this.descend(0);
    this.statement(statement);
    this.depth--;
  }

  private simple({ term, span }: Piece): void {
    this.builder.span = span;
    if (term.kind === 'declare') for (const declarator of term.declarators) this.declare(declarator);
    else this.effect(term);
  }

  private test({ term, span }: Piece): Expression {
    this.builder.span = span;
    return this.control.condition(() => this.value(term).value);
  }

  private loop({ span, start, test, step, bodyFirst, body }: Statement & { kind: 'loop' }): void {
    const declared = start?.term.kind === 'declare' ? start.term.declarators.map(({ name }) => name) : [];
    this.variables.hiding(declared, () => {
      if (start) this.simple(start);
      this.builder.span = span;
      this.control.within('loop', () =>
        this.flow.loop({
          test: test && (() => this.test(test)),
          step: step && (() => this.simple(step)),
          body: this.later(body),
          bodyFirst,
        }),
      );
    });
  }

  private declare(declarator: Declarator): void {
    const { name, type, initial } = declarator;
    const length = declarator.array ? this.lengthOf(declarator) : undefined;
    if (initial.length > (length ?? 1)) this.fail(declarator, `'${name}' is given too many values`);
    // The value comes first: herd7 lets `int x = *x;` read the parameter.
    const values = initial.map((term) => this.value(term));
    const variable = this.variables.declare(name, type, length);
    if (values.length === 0) return;
    if (variable.kind === 'register') return void this.store(variable, values[0]);
    const first = { value: variable.address, type: pointerTo(type) };
    for (let index = 0; index < (length ?? 1); index++) {
      const address = arithmetic('+', first, int(constant(index))).value;
      this.store({ kind: 'memory', address, type }, values[index] ?? int(constant(0)));
    }
  }

  private lengthOf(declarator: Declarator): number {
    const given = declarator.length
      ? this.value(declarator.length).value
      : constant(declarator.initial.length);
    const length = given.kind === 'constant' && typeof given.value !== 'object' ? Number(given.value) : 0;
    if (length < 1) this.fail(declarator, "an array's length is a constant, at least 1");
    if (length > LIMITS.arrayLength)
      this.fail(declarator, `an array has at most ${LIMITS.arrayLength} cells`, 'limit');
    return length;
  }
}
