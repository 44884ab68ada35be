import { races as findRaces } from '../../analysis/races/races.js';
import type { RacesResult } from '../../analysis/results.js';
import { raceHeading, RACES_PRESENTATION } from '../../report/races-report.js';
import { MODEL_OPTIONS, modelQueries } from '../model-options.js';
import { PART } from '../search-parts.js';
import { testCommand } from '../test-command.js';
import { ALL_EXECUTIONS } from '../verdict-options.js';
import { witnessPicture, writeWitness, type TitledWitness } from '../witness-pictures.js';
import { checkPictureOptions, PICTURE_OPTIONS } from '../write-pictures.js';

const toDraw = ({ races: [race] }: RacesResult): TitledWitness | undefined =>
  race && { ...race, title: raceHeading(race) };

export const races = testCommand({
  name: 'races',
  summary: 'Find every data race, or prove that there is none',
  options: {
    ...MODEL_OPTIONS,
    model: { ...MODEL_OPTIONS.model, describe: "Search this model's executions, and not those of sc" },
    sync: { type: 'list', value: 'NAMES', describe: 'More variables whose accesses synchronize' },
    ...ALL_EXECUTIONS,
    ...PART,
    ...PICTURE_OPTIONS,
  },
  examples: [
    ['litmus/races/different-locks.litmus --svg race.svg', 'Each race with a trace, and the first one drawn'],
    ['litmus/races/flag-release-acquire.litmus --model power', "Search a weaker model's executions"],
    ['lock.litmus --sync x,y', 'Count the accesses to x and y as synchronization'],
  ],
  presentation: RACES_PRESENTATION,
  queries(settings) {
    checkPictureOptions(settings);
    return modelQueries(settings, (text, options) =>
      findRaces(text, { ...options, sync: settings.sync, allExecutions: settings['all-executions'] }),
    );
  },
  async afterTest(results, settings, { questions }) {
    for (const result of results) await writeWitness(result, settings, questions, toDraw(result));
  },
  async explain(result) {
    const found = toDraw(result);
    return found && { svg: await witnessPicture('svg', found) };
  },
});
