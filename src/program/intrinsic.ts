/**
 * An event's place within its instruction, for models that derive dependencies themselves, as Arm's
 * does. The lists hold the steps that it follows in `iico_data`, `iico_ctrl` and `iico_order`.
 */
export interface Intrinsic {
  /** Tells apart instructions that come from one piece of text. */
  readonly instruction: number;
  readonly step: number;
  readonly data: readonly number[];
  readonly ctrl: readonly number[];
  readonly order: readonly number[];
  /** The register that the event reads or writes. */
  readonly register?: string;
}

/** The sets of register and branch events. `NDATA`, `BR` and `PoD` are older names. */
export const REGISTER_SETS: readonly string[] = 'Rreg Wreg ADDR NDATA DATA B BR PoD BCC PRED'.split(' ');

export const REGISTER_RELATIONS: readonly string[] = ['iico_data', 'iico_ctrl', 'iico_order', 'rf-reg'];

export function isRegisterOrBranch(event: {
  readonly location: unknown;
  readonly annotation: { readonly intrinsic?: Intrinsic };
}): boolean {
  return !event.location && event.annotation.intrinsic !== undefined;
}
