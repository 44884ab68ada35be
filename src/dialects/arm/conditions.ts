import { not } from '../../program/expression.js';
import { conditionCodes, isSet, signedLess, type Test } from '../assembly/flags.js';
import { ONE, or } from '../assembly/integers.js';

/** The condition codes of 32-bit Arm and of AArch64. */
export function armConditions(): Map<string, Test> {
  return conditionCodes([
    ['eq', 'ne', isSet('Z')],
    ['cs hs', 'cc lo', isSet('C')],
    ['mi', 'pl', isSet('N')],
    ['vs', 'vc', isSet('V')],
    ['ls', 'hi', (t) => or(not(t.flag('C')), t.flag('Z'))],
    ['lt', 'ge', signedLess],
    ['le', 'gt', (t) => or(signedLess(t), t.flag('Z'))],
  ]).set('al', () => ONE);
}
