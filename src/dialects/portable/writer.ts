import { C11_ALIASES, c11Forms, localsOf, operandOf, zeroFrom } from '../c/writer.js';
import { ALL_DEPENDENCIES, type Step, type TestPlan, type TestWriter } from '../test-writer.js';

const FENCES: TestWriter['fences'] = {
  Fence: 'fence;',
  FenceAR: 'fence(acq_rel);',
  FenceAcq: 'fence(acquire);',
  FenceRel: 'fence(release);',
};

export function portableWriter(): TestWriter {
  return {
    forms: c11Forms(),
    fences: FENCES,
    dependencies: ALL_DEPENDENCIES,
    aliases: { ...C11_ALIASES, FenceSc: 'Fence' },
    write,
  };
}

function write({ name, comments, locations, threads, finals }: TestPlan): string {
  // An address can depend on a read only through an index, so such a variable is an array of one cell.
  const arrays = new Set(
    threads.flat().flatMap((step) => (step.dependency?.kind === 'addr' ? step.location : [])),
  );
  const place = (location: string, index = '0'): string =>
    arrays.has(location) ? `${location}[${index}]` : location;

  function statementsOf(step: Step, local: string, locals: readonly string[]): string[] {
    const { form, fence, dependency } = step;
    const from = dependency && locals[dependency.from];
    const target = place(step.location, dependency?.kind === 'addr' ? zeroFrom(from!) : undefined);
    const operand = form.kind === 'read' ? [] : [operandOf(step, locals)];
    const operation = {
      read: 'load',
      write: 'store',
      update: form.edge?.name === 'Rmw' ? 'swap' : 'fetch_add',
    };
    const access =
      form.order === 'plain'
        ? [target, ...operand].join(' = ')
        : `${operation[form.kind]}(${[target, ...operand, form.order].join(', ')})`;
    return [
      ...(dependency?.kind === 'ctrl' ? [`if (${from}) {}`] : []),
      ...(fence === undefined ? [] : [FENCES[fence]]),
      `${local && `let ${local} = `}${access};`,
    ];
  }

  const expected: string[] = [];
  const bodies = threads.map((steps, thread) => {
    const locals = localsOf(steps);
    locals.forEach((local, i) => local && expected.push(`${thread}:${local} == ${steps[i].seen}`));
    const statements = steps.flatMap((step, i) => statementsOf(step, locals[i], locals));
    const oneLine = `thread { ${statements.join(' ')} }`;
    return oneLine.length <= 90 ? oneLine : `thread {\n  ${statements.join('\n  ')}\n}`;
  });
  expected.push(...finals.map(([location, value]) => `${place(location)} == ${value}`));
  return [
    [`test ${name}`, ...comments.map((line) => `// ${line}`)].join('\n'),
    `shared ${locations.map((location) => place(location, '1')).join(', ')};`,
    bodies.join('\n'),
    `exists (${expected.join(' && ') || 'true'})\n`,
  ].join('\n\n');
}
