export const HERD_SUMMARY = 'Stand in for herd7: take its options and print its log';

export const HERD_EXAMPLES = [
  ['SB.litmus', 'The log of one test, under the default model of its architecture'],
  ['-conf linux-kernel.cfg litmus-tests/*.litmus', 'In tools/memory-model of a kernel tree'],
  ['-I models -model mine.cat @all', 'Each test of a list, under your own model'],
] as const;

export const herdHelp = (): string => `Usage: fencepost herd [options] FILE...

${HERD_SUMMARY}. With no FILE, names are read from standard input.

Options:
  -model, -cat FILE    The model: a .cat file on the search path, or a shipped one
  -conf FILE           Read options from a .cfg file
  -bell FILE           Run a .bell file before the model
  -macros FILE         Read a .def file of macros for C tests
  -I DIR               Add to the search path, after the working directory
  -variant NAME        lkmmv1, lkmmv2, or a name that the model tests for
  -skipcheck NAME      Leave out the model's check of this name
  -unroll N            How often a loop may repeat
  -timeout SECONDS     The limit for each test
  -speedcheck true     Stop at the verdict (also: fast, false)
  -hexa true           Print numbers in hexadecimal
  -show prop -o DIR    Draw, in DOT, the executions in which the condition's proposition holds
  -nshow N             Draw at most N for each test
  -j N                 Use N worker threads (default: none)
  -version, -libdir    Print the version, or the folder of the shipped models

herd7's options that style pictures are accepted. Any other is refused.

Examples:
${HERD_EXAMPLES.map(([words, meaning]) => `  # ${meaning}\n  fencepost herd ${words}\n`).join('')}`;
