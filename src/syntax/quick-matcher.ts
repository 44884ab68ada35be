import { application, arityOf, partsOf, rulesOf, substituted, type Expression } from './recipe.js';
import type { Tree } from './tree.js';

/** Matches at an offset, pushes its nodes, and gives the offset after it. On failure it gives -1, and its caller pops. */
type Step = (at: number) => number;

/** Left recursion, or a built-in rule that is not here. */
const LEFT_TO_OHM = new Error();
const IN_PROGRESS = -2;
const LEAF: readonly Tree[] = [];

/**
 * Runs an Ohm grammar as closures, and builds the tree that Ohm would. Ohm's own matcher records
 * what it needs for error messages at every step, which made it most of the time of a small run.
 * So it runs only where this one gives nothing.
 */
export class QuickMatcher {
  private readonly rules: Map<string, Expression>;
  private readonly steps = new Map<string, Step>();
  private text = '';
  private nodes: Tree[] = [];
  /** The memory of each syntactic rule that has been tried, by offset. */
  private readonly memos: Map<number, Tree | number>[] = [];
  private readonly spaces: Step;
  private skippedFrom = -1;
  private skippedTo = -1;

  constructor(recipe: string) {
    this.rules = rulesOf(recipe);
    this.spaces = this.rule('spaces', [], false);
  }

  match(text: string, rule: string): Tree | undefined {
    [this.text, this.nodes, this.skippedFrom] = [text, [], -1];
    try {
      const syntactic = isSyntactic(rule);
      const end = this.compile(application(rule), syntactic, true)(0);
      if (end < 0 || (syntactic ? this.skip(end) : end) < text.length) return undefined;
      const [{ start, children }] = this.nodes;
      return { rule, start, end: text.length, text: text.slice(start), children };
    } catch (error) {
      if (error === LEFT_TO_OHM) return undefined;
      throw error;
    } finally {
      for (let memo; (memo = this.memos.pop());) memo.clear();
    }
  }

  private skip(at: number): number {
    if (at !== this.skippedFrom) this.skippedTo = this.spaces((this.skippedFrom = at));
    return this.skippedTo;
  }

  private push(rule: string, start: number, end: number, children: readonly Tree[]): number {
    this.nodes.push({ rule, start, end, text: this.text.slice(start, end), children });
    return end;
  }

  private popTo(length: number): void {
    while (this.nodes.length > length) this.nodes.pop();
  }

  private compile(expression: Expression, skips: boolean, builds: boolean): Step {
    const inner = (): Step[] => partsOf(expression).map((part) => this.compile(part, skips, builds));
    switch (expression[0]) {
      case 'seq': {
        const steps = inner();
        return (at) => {
          for (let i = 0; i < steps.length && at >= 0; i++) at = steps[i](at);
          return at;
        };
      }
      case 'alt': {
        const steps = inner();
        return (at) => {
          const { length } = this.nodes;
          for (let i = 0; i < steps.length; i++) {
            const end = steps[i](at);
            if (end >= 0) return end;
            if (builds) this.popTo(length);
          }
          return -1;
        };
      }
      case 'star':
      case 'plus':
      case 'opt':
        return this.repetition(
          inner()[0],
          +(expression[0] === 'plus'),
          expression[0] === 'opt' ? 1 : Infinity,
          builds ? arityOf(expression) : 0,
        );
      case 'not': {
        const step = this.compile(expression[2], skips, false);
        return (at) => (step(at) < 0 ? at : -1);
      }
      case 'lookahead': {
        const [step] = inner();
        return (at) => (step(at) < 0 ? -1 : at);
      }
      case 'lex':
        return this.compile(expression[2], false, builds);
    }
    const step =
      expression[0] === 'app'
        ? this.rule(expression[2], expression[3], builds)
        : this.terminal(expression, builds);
    return skips ? (at) => step(this.skip(at)) : step;
  }

  private terminal(expression: Expression, builds: boolean): Step {
    let step: Step;
    if (expression[0] === 'terminal') {
      const word = expression[2];
      step = (at) => (this.text.startsWith(word, at) ? at + word.length : -1);
    } else if (expression[0] === 'range' && expression[3].length === 1) {
      const [low, high] = [expression[2].charCodeAt(0), expression[3].charCodeAt(0)];
      step = (at) =>
        at < this.text.length && this.text.charCodeAt(at) >= low && this.text.charCodeAt(at) <= high
          ? at + 1
          : -1;
    } else if (expression[0] === 'any')
      step = (at) => (at < this.text.length ? at + (this.text.codePointAt(at)! > 0xffff ? 2 : 1) : -1);
    else if (expression[0] === 'end') step = (at) => (at === this.text.length ? at : -1);
    else throw LEFT_TO_OHM;
    return builds ? this.asLeaf('_terminal', step) : step;
  }

  private asLeaf(rule: string, step: Step): Step {
    return (at) => {
      const end = step(at);
      return end < 0 ? end : this.push(rule, at, end, LEAF);
    };
  }

  /** Each of the `arity` parts of the repeated expression gets a node, which holds all its matches. */
  private repetition(step: Step, least: number, most: number, arity: number): Step {
    return (at) => {
      const { nodes } = this;
      const first = nodes.length;
      let [count, end] = [0, at];
      for (let next; count < most && (next = step(end)) >= 0; count++) end = next;
      if (count < least) return -1;
      this.popTo(first + count * arity);
      if (arity === 0) return end;
      const start = count > 0 ? nodes[first].start : at;
      const last = count > 0 ? nodes[nodes.length - 1].end : at;
      const all = count > 0 ? nodes.splice(first) : LEAF;
      for (let part = 0; part < arity; part++)
        this.push('_iter', start, last, arity === 1 ? all : all.filter((_, i) => i % arity === part));
      return end;
    };
  }

  /** A rule is compiled for each list of arguments, when it is first tried. */
  private rule(name: string, given: readonly Expression[], builds: boolean): Step {
    const key = `${+builds}${name}${given.length > 0 ? JSON.stringify(given) : ''}`;
    let step = this.steps.get(key);
    if (step) return step;
    let body: Step | undefined;
    const hasChildren = builds && !name.endsWith('Token');
    const compileBody = (): Step => {
      const expression = this.rules.get(name);
      if (!expression) throw LEFT_TO_OHM;
      return this.compile(
        given.length > 0 ? substituted(expression, given) : expression,
        isSyntactic(name),
        hasChildren,
      );
    };
    const run: Step = (at) => {
      const { length } = this.nodes;
      const end = (body ??= compileBody())(at);
      return end < 0 || !builds
        ? end
        : this.push(name, at, end, hasChildren ? this.nodes.splice(length) : LEAF);
    };
    step = builds && isSyntactic(name) ? this.memoized(run) : run;
    this.steps.set(key, step);
    return step;
  }

  private memoized(run: Step): Step {
    const memo = new Map<number, Tree | number>();
    return (at) => {
      const known = memo.get(at);
      if (known === IN_PROGRESS) throw LEFT_TO_OHM;
      if (typeof known === 'number') return known;
      if (known) return this.nodes.push(known) && known.end;
      if (memo.size === 0) this.memos.push(memo);
      memo.set(at, IN_PROGRESS);
      const end = run(at);
      memo.set(at, end < 0 ? end : this.nodes[this.nodes.length - 1]);
      return end;
    };
  }
}

const isSyntactic = (rule: string): boolean => rule[0] <= 'Z';
