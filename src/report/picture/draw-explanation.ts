import type { ExplainResult } from '../../analysis/explain/explain-result.js';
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
  const { test, model, witness, relaxation, reasons } = result;
  if (witness) return [witness, { title: `${test}: allowed under ${model}`, ...relaxation }];
  if (reasons.length === 0) return undefined;
  const [{ axiom, steps, witness: candidate }] = reasons;
  const check = axiom && axiom.name !== axiom.text ? ` by ‘${axiom.name}’` : '';
  const what = result.verdict === 'forbidden' ? 'forbidden' : 'a candidate forbidden';
  return [candidate, { title: `${test}: ${what} under ${model}${check}`, cycle: primitiveEdges(steps) }];
}
