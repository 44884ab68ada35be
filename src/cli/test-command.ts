import type { TestResult } from '../report/result-record.js';
import { command, type Command, type Settings, type TestCommand } from './command.js';
import { FORMATS } from './formats.js';
import type { OptionTable } from './options.js';
import { PROGRAM_OPTIONS, takesPrograms } from './program-options.js';
import { runTests, queriesOf } from './run-tests.js';
import { SUITE_OPTIONS } from './suite-options.js';

export function testCommand<const T extends OptionTable, R extends TestResult>(
  spec: TestCommand<T, R>,
): Command {
  const formats = { ...FORMATS, ...spec.formats };
  const shared: OptionTable = {
    ...(takesPrograms(spec.name) && PROGRAM_OPTIONS),
    ...SUITE_OPTIONS,
    format: {
      ...SUITE_OPTIONS.format,
      ...('output' in spec.options && { describe: 'How to print results; by default text' }),
      choices: Object.keys(formats),
    },
  };
  const replaced = [...Object.keys(spec.options), ...('output' in spec.options ? ['resume'] : [])];
  const inherited = Object.entries(shared).filter(([name]) => !replaced.includes(name));
  const options: OptionTable = { ...spec.options, ...Object.fromEntries(inherited) };
  const plain = command(
    { operands: 'FILE|DIRECTORY|GLOB|@LIST|- ...', ...spec, options },
    (values, operands) => {
      const suiteValues = Object.fromEntries(
        Object.entries(values).filter(([name]) => !replaced.includes(name)),
      );
      return runTests(
        { ...spec, formats },
        values as Settings<T>,
        { ...spec.defaults, ...suiteValues },
        operands,
      );
    },
  );
  return {
    ...plain,
    formats,
    presentation: spec.presentation,
    explain: spec.explain,
    queries: (settings) => queriesOf(spec, settings as Settings<T>),
  };
}
