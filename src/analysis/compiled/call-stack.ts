// Where in its sources a compiled program is, and by which calls it got there.
import { CompiledSource, type SourceFrame } from '../../dialects/llvm/debug/compiled-source.js';
import type { Event, Frame } from '../../engine/graph/event.js';
import type { Program } from '../../program/program.js';
import type { SourceCall } from '../results.js';

/** An event, an assertion, an allocation or a wait. */
export type Step = Pick<Event, 'span'> & { readonly frame?: Frame };

/** Of a recursion, only so many calls are reported. */
const MOST_CALLS = 32;

/** The innermost first, with the library's. Empty for a litmus test. */
export function framesOf({ source }: Program, { span, frame }: Step): SourceFrame[] {
  if (!(source instanceof CompiledSource)) return [];
  const frames = [...source.framesAt(span.start)];
  for (let call = frame; call?.parent; call = call.parent)
    frames.push(...source.framesAt(call.callSpan.start));
  return frames;
}

/** The user's own frames. What only the library does in a thread is put down to the call that made the thread. */
export function userFramesOf(program: Program, step: Step): SourceFrame[] {
  const own = framesOf(program, step).filter(({ isLibrary }) => !isLibrary);
  let { frame } = step;
  if (own.length > 0 || !frame) return own;
  while (frame.parent) frame = frame.parent;
  return framesOf(program, { span: frame.callSpan }).filter(({ isLibrary }) => !isLibrary);
}

/** The line of a step and its text. In a compiled program, also the file and the calls in progress. */
export function placeOf(
  program: Program,
  step: Step,
): { line: number; text: string; file?: string; calls?: SourceCall[] } {
  const { source } = program;
  const tidy = (text: string): string => text.replace(/\s+/g, ' ').trim();
  if (!(source instanceof CompiledSource))
    return { line: source.position(step.span.start).line, text: tidy(source.slice(step.span)) };
  const frames = userFramesOf(program, step).slice(0, MOST_CALLS);
  const { file = source.file, line = 0, sourceLine = '' } = frames.at(0) ?? {};
  const calls = frames.map(({ routine, file, line }) => ({ function: routine, file, line }));
  return { line, text: tidy(sourceLine), file, calls };
}

/** `line 4`, or in a compiled program `queue.c:4`. */
export function placeName({ line, file }: { readonly line: number; readonly file?: string }): string {
  if (file === undefined) return `line ${line}`;
  return line > 0 ? `${file}:${line}` : 'the start or end of the program';
}

export const whereIs = (program: Program, step: Step): string => placeName(placeOf(program, step));
