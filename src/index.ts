// The whole public API. Whatever stands here must keep working.
export type { CheckOptions, Options, RaceOptions, VerifyOptions } from './analysis/options.js';
export type {
  CheckResult,
  Counterexample,
  Race,
  RacesResult,
  Result,
  Trace,
  VerifyResult,
  Witness,
  WitnessEdge,
  WitnessEvent,
} from './analysis/results.js';
export type { ModelOptions, NamedText } from './models/model-options.js';
export type { Dialect } from './dialects/registry.js';
export type { Quantifier } from './program/program.js';
export type { State, StateValue } from './program/state.js';
export { InputError, type InputErrorKind, type InputLocation } from './source/input-error.js';
export { check, compare, explain, fences, loadModel, races, tm, verify } from './library.js';
export type { CompareOptions, ComparedResult, Comparison } from './analysis/check/compare.js';
export type { Model } from './models/model.js';
export { listModels } from './models/shipped-models.js';
export type {
  ExplainOptions,
  ExplainResult,
  Impossibility,
  ModelCheck,
  Reason,
  Relaxation,
  Step,
} from './analysis/explain/explain-result.js';
export { explanationDot, explanationSvg } from './report/picture/draw-explanation.js';
export type {
  TmEvent,
  TmFailure,
  TmOptions,
  TmPart,
  TmResult,
  TmSample,
  TmStep,
  TmSystem,
  TmTrace,
} from './tm/results.js';
export type { Fence, FencesOptions, FencesResult, SpareFence } from './analysis/fences/fences-result.js';
