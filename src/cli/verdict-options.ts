/** For the commands that ask only whether something can go wrong. */
export const ALL_EXECUTIONS = {
  'all-executions': {
    type: 'boolean',
    describe: 'Enumerate and count every execution, with no shortcut to the verdict',
  },
} as const;
