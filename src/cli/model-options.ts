import { basename } from 'node:path';
import type { Options } from '../analysis/options.js';
import type { Model } from '../models/model.js';
import { relaxedModel } from '../models/relaxed-model.js';
import type { Query } from '../suite/query.js';
import { findModel, refuseUnknownChecks, type ModelFiles } from './find-model.js';
import { readConfig } from './herd/herd-config.js';
import { checkVariants } from './herd/herd-variants.js';
import { usageError } from './options.js';
import type { Settings } from './command.js';

/** The options of every command that takes models. Spread them into its own. */
export const MODEL_OPTIONS = {
  model: {
    type: 'list',
    value: 'MODEL',
    alias: 'm',
    describe: "A name from 'fencepost models' or a .cat file; may be repeated",
  },
  relax: {
    type: 'strings',
    value: 'ORDERS',
    describe: 'A model that relaxes these orders: any of WR,WW,RR,RW,rfe,rfi',
  },
  unroll: {
    type: 'integer',
    describe: 'How often a loop may repeat; by default, until it ends or seems endless',
  },
  conf: {
    type: 'string',
    value: 'FILE',
    describe: "A herd7 .cfg file, such as the kernel's linux-kernel.cfg",
  },
  bell: { type: 'string', value: 'FILE', describe: 'A .bell file, read before the model' },
  macros: { type: 'string', value: 'FILE', describe: 'A .def file of macros for C tests' },
  include: {
    type: 'strings',
    value: 'FOLDER',
    alias: 'I',
    describe: "A folder in which to look for a model's files",
  },
  variant: { type: 'list', value: 'NAME', describe: 'A name that the model tests with if "name"' },
  'skip-check': {
    type: 'list',
    value: 'NAME',
    describe: 'Leave out the check of the model that has this name',
  },
} as const;

export type ModelSettings = Settings<typeof MODEL_OPTIONS>;

export interface ChosenModel extends Pick<Query<never>, 'name' | 'identity'> {
  /** All that the library needs but `file`. It has no model where the test is to pick its own. */
  readonly options: Options;
}

/** One for each `--model` and `--relax`. With neither, those that `fallback` names, or the test's own. */
export function chosenModels(settings: ModelSettings, fallback: readonly string[] = []): ChosenModel[] {
  const { relax = [], include = [], timeout } = settings;
  const config = settings.conf === undefined ? undefined : readConfig(settings.conf, include);
  const files: ModelFiles = {
    bell: settings.bell ?? config?.bell,
    macros: settings.macros ?? config?.macros,
    includes: config?.includes ?? include,
    variants: [...(config?.variants ?? []), ...(settings.variant ?? [])],
    skipChecks: [...(config?.skipChecks ?? []), ...(settings['skip-check'] ?? [])],
  };
  const unroll = settings.unroll ?? config?.unroll;
  const chosen = (model: Model | undefined, identity: string): ChosenModel => ({
    name: model?.name,
    identity: `${identity} ${unroll}`,
    options: { model, unroll, timeout },
  });
  const implied = config?.model === undefined ? (relax.length > 0 ? [] : fallback) : [config.model];
  const names = [...new Set(settings.model ?? implied)];
  if (names.length === 0 && (files.bell ?? files.macros ?? files.variants[0] ?? files.skipChecks[0])) {
    throw usageError('--bell, --macros, --variant and --skip-check go with a model: name one with --model');
  }
  if (names.length + relax.length === 0) return [chosen(undefined, 'default')];
  const all = [
    ...names.map((name) => {
      const clashes = names.some((other) => other !== name && basename(other) === basename(name));
      const { model, identity } = findModel(name, files, clashes ? name : undefined);
      return chosen(model, identity);
    }),
    ...relax.map((orders) => {
      const model = relaxedModel(orders.split(/[\s,]+/).filter(Boolean));
      return chosen(model, model.name);
    }),
  ];
  checkVariants(files.variants);
  refuseUnknownChecks(settings['skip-check'] ?? []);
  return all;
}

/** The queries of a command that asks the library one question under each chosen model. */
export function modelQueries<R>(
  settings: ModelSettings,
  ask: (text: string, options: Options) => R | readonly R[],
  fallback?: readonly string[],
): Query<R>[] {
  return chosenModels(settings, fallback).map(({ name, identity, options }) => ({
    name,
    identity,
    ask: ({ file, text }) => ask(text, { ...options, file }),
  }));
}
