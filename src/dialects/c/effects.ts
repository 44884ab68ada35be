import { subterms, takesAddress, type Term } from './syntax.js';
import type { Variables } from './variables.js';

/** Whether evaluating the term may access memory. */
export function accesses(term: Term, variables: Variables): boolean {
  if (term.kind === 'name') return variables.isCell(term.name);
  if (term.kind === 'call' || (term.kind === 'unary' && term.operator === '*')) return true;
  for (const subterm of subterms(takesAddress(term) ? term.operand : term)) {
    if (accesses(subterm, variables)) return true;
  }
  return false;
}

/** Whether the term is more than an expression over registers, so that skipping it takes a branch. */
export function emitsCode(term: Term, variables: Variables): boolean {
  const changes = (t: Term): boolean =>
    t.kind === 'assign' || (t.kind === 'binary' && '/%'.includes(t.operator)) || subterms(t).some(changes);
  return accesses(term, variables) || changes(term);
}
