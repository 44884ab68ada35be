import { architectureNamed, familyOf } from '../dialects/registry.js';
import { acquires, releases, type Annotation, type MemoryOrder } from '../program/annotation.js';
import type { Instruction } from '../program/instruction.js';
import type { Program } from '../program/program.js';
import { mapBodies, rewrite } from '../program/rewrite.js';
import { errorAt } from '../source/input-error.js';
import { annotate, ATOMICITY_SETS, withSets } from './annotate.js';
import { mapToHardware } from './map-to-hardware.js';
import { rotateWaits } from './rotate-waits.js';
import { synchronizeThreads } from './synchronize-threads.js';

/**
 * The program as a model for `architecture` must see it. A model for no architecture reads the
 * generic sets. Throws `InputError` for one instruction set's test under another's model.
 */
export function mapProgram(program: Program, architecture: string | undefined, modelName: string): Program {
  const { dialect } = program;
  if (dialect === 'kernel' || familyOf(dialect) === architecture) return program;
  if (dialect === 'portable' || dialect === 'C' || dialect === 'LLVM') {
    // A C test under a model for C has been returned above.
    const laidOut =
      dialect === 'C'
        ? withLastingControl(program)
        : rotateWaits(program.procedures ? synchronizeThreads(program) : program);
    if (architecture === undefined) return mapEach(laidOut, asGeneric);
    if (architecture === 'C') return mapEach(laidOut, asC11);
    const hardware = architectureNamed(architecture)?.hardware;
    if (hardware) return mapToHardware(laidOut, hardware());
  }
  if (architecture === undefined) return program;
  const message =
    `this test is for ${dialect}, but the model '${modelName}' is for ${architecture} and gives no meaning to ` +
    `${dialect}'s fences and access forms; use the test's own model, or a textbook one such as 'tso'`;
  throw errorAt(program.source, Math.max(0, program.source.text.search(/\S/)), 'invalid', message);
}

/** In C a control dependency ends with its `if` or loop. On a machine it lasts to the end of the thread. */
function withLastingControl(program: Program): Program {
  return rewrite(program, (instruction, builder) => {
    if (instruction.op !== 'saveControl' && instruction.op !== 'restoreControl') builder.emit(instruction);
  });
}

function mapEach(program: Program, map: (instruction: Instruction) => Instruction): Program {
  return mapBodies(program, (body) => ({ ...body, code: body.code.map(map) }));
}

function asGeneric(instruction: Instruction): Instruction {
  return annotate(instruction, (annotation, role) => withSets(annotation, ATOMICITY_SETS[role]));
}

/** As in herd7's C: atomic accesses are in `A`, and a read-modify-write is one event. */
function asC11(instruction: Instruction): Instruction {
  const access = annotate(instruction, (annotation) =>
    withSets(annotation, annotation.order === 'plain' ? [] : ['A']),
  );
  if (access.op !== 'update') return access;
  const { sets } = withSets(access.read, ['X', 'RMW']);
  return { ...access, fused: { order: joinedOrder(access.read, access.write), sets } };
}

function joinedOrder(read: Annotation, write: Annotation): MemoryOrder {
  if (!acquires(read.order)) return write.order;
  return read.order === 'acquire' && releases(write.order) ? 'acq_rel' : read.order;
}
