import { element, type Content } from '../dom.js';

const TONES = new Map<string, string>([
  // Whether an outcome should be allowed is for the user to say, so those two colours do not judge.
  ['allowed', 'purple'],
  ['forbidden', 'plain'],
  ...['holds', 'correct'].map((word) => [word, 'green'] as const),
  ...['fails', 'violated', 'deadlock'].map((word) => [word, 'red'] as const),
  ...['unknown', 'undefined', 'error'].map((word) => [word, 'yellow'] as const),
]);

/** The class that gives a verdict its colour. */
export const toneOf = (verdict: string): string | undefined => TONES.get(verdict);

const CONTROLS = [
  [/with --model\b/g, 'with the Model menu'],
  [/--sc removes/g, 'The box above removes'],
  [/which --reasons shows/g, "which 'fencepost explain --reasons' shows"],
  [/: (?:give|name it with) --conf /g, ', which this page lacks: on the command line, give --conf '],
] as const;

/** The library's messages name options of the command line. */
export const forThePage = (message: string): string =>
  CONTROLS.reduce((text, [option, control]) => text.replace(option, control), message);

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const remarksView = (remarks: readonly string[]): Content =>
  remarks.map((remark) => element('p', { class: 'remark' }, capitalized(forThePage(remark))));
