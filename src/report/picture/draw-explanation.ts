import type { ExplainResult, Reason } from '../../analysis/explain/explain-result.js';
import { primitiveEdges } from '../../analysis/explain/steps.js';
import type { Witness } from '../../analysis/results.js';
import { witnessDot, witnessSvg, type PictureOptions } from './draw-witness.js';

/** The witness of an allowed outcome, or the first reason for a forbidden one, in DOT. Absent if there is neither. */
export function explanationDot(result: ExplainResult): string | undefined {
  const picture = pictureOf(result);
  return picture && witnessDot(...picture);
}

/** The same as SVG. */
export async function explanationSvg(result: ExplainResult): Promise<string | undefined> {
  const picture = pictureOf(result);
  return picture && witnessSvg(...picture);
}

function pictureOf(result: ExplainResult): [Witness, PictureOptions] | undefined {
  const { test, model, witness, relaxation, reasons, versus } = result;
  if (versus?.reason && versus.sameExecution) {
    const [allowing, rejecting] = witness ? [model, versus.model] : [versus.model, model];
    return rejected(versus.reason, `${test}: allowed under ${allowing}, rejected under ${rejecting}`);
  }
  if (witness) return [witness, { title: `${test}: allowed under ${model}`, ...relaxation }];
  if (reasons.length === 0) return undefined;
  const what = result.verdict === 'forbidden' ? 'forbidden' : 'a candidate forbidden';
  return rejected(reasons[0], `${test}: ${what} under ${model}`);
}

function rejected({ axiom, steps, witness }: Reason, title: string): [Witness, PictureOptions] {
  const check = axiom && axiom.name !== axiom.text ? ` by ‘${axiom.name}’` : '';
  return [witness, { title: title + check, cycle: primitiveEdges(steps) }];
}
