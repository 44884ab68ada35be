import library from 'virtual:litmus';
import { expect, it } from 'vitest';
import { check, races, verify } from '../../src/index.js';
import { resultComments } from '../../src/suite/result-comments.js';

const ANSWERS = {
  check: (text, model) => check(text, { model }).observation,
  races: (text, model) => races(text, { model }).verdict,
  verify: (text, model) => verify(text, model === 'sc+fairness' ? { fairness: true } : { model }).verdict,
};

const programs = library.filter(({ text }) => text.startsWith('test ') && !text.includes('Result: tm'));

it.each(programs.map(({ text }) => [text.split(/\s/)[1], text]))(
  '%s says its lesson and its true result',
  (file, text) => {
    expect(text.split('\n')[1]).toMatch(/^\/\/ (?!Result:)/);
    const claims = resultComments({ file, text });
    expect(claims.length).toBeGreaterThan(0);
    for (const { command, subject, verdict } of claims) {
      expect(ANSWERS[command](text, subject), `${command} ${subject}`).toBe(verdict);
    }
  },
);
