// How figures read in a table. What was not measured is a dash.

export const count = (number) => number.toLocaleString('en');

export function seconds(value) {
  if (value === undefined) return '-';
  return value < 1 ? `${(1000 * value).toFixed(0)} ms` : `${value.toFixed(value < 10 ? 2 : 1)} s`;
}

export const megabytes = (run) => (run?.megabytes === undefined ? '-' : `${run.megabytes.toFixed(0)} MB`);

export function ratio(above, below) {
  const value = above / below;
  return Number.isFinite(value) ? `${value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0)}×` : '-';
}

/** The `Observation` lines of a herd7 log. */
export const observations = (log) =>
  Array.from(
    log.matchAll(/^Observation (\S+) (\w+) (\d+) (\d+)/gm),
    ([, name, word, positive, negative]) => ({
      name,
      word,
      executions: Number(positive) + Number(negative),
    }),
  );

/** A name short enough for a table. */
export const shortened = (name) => (name.length > 44 ? `${name.slice(0, 26)}…${name.slice(-16)}` : name);
