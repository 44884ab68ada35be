import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { explain, explanationDot, explanationSvg } from '../../src/index.js';
import { witnessDot, witnessSvg } from '../../src/report/picture/draw-witness.js';
import { shape } from './support.js';

/** Each edge as `a po b`, with `!` if it stands out and `?` if it is dashed. */
function edgesOf(dot) {
  const names = new Map([...dot.matchAll(/^ +(e\d+) \[label="(\w+):/gm)].map(([, id, name]) => [id, name]));
  return [...dot.matchAll(/(e\d+) -> (e\d+) \[label="(.*?)"(.*)/g)]
    .map(
      ([, from, to, label, rest]) =>
        `${names.get(from)} ${label} ${names.get(to)}${/penwidth=2/.test(rest) ? '!' : ''}${/dashed/.test(rest) ? '?' : ''}`,
    )
    .sort();
}

describe('a picture', () => {
  it('has a column for each thread', () => {
    const dot = explanationDot(explain(shape('MP'), { model: 'pso' }));
    const [a, b, c, d] = [...dot.matchAll(/label="\w: [^"]*", pos="(.*?),(.*?)"/g)].map(([, x, y]) => ({
      x: +x,
      y: +y,
    }));
    expect([a.x === b.x, c.x === d.x, a.x < c.x, a.y > b.y, a.y === c.y]).toEqual(Array(5).fill(true));
  });

  it('stresses the cycle, and dashes what is not enforced', () => {
    expect(edgesOf(explanationDot(explain(shape('MP'), { model: 'pso' })))).toEqual([
      'a po b!?',
      'b rf c!',
      'c po d!',
      'd fr a!',
    ]);
  });

  it('labels edges with fences and dependencies', () => {
    const dot = explanationDot(explain(shape('MP+fence+addr'), { model: 'power' }));
    expect(edgesOf(dot)).toEqual(['a sync b!', 'b rfe c!', 'c addr d!', 'd fre a!']);
  });

  it('labels an edge of a forbidding cycle with the relation that forbids', () => {
    const dot = explanationDot(explain(shape('MP+fence+addr'), { model: 'sc' }));
    expect(edgesOf(dot)).toContain('c po d!');
  });

  it('has no edge that others imply', () => {
    const text =
      'test t\nshared x;\nthread { x = 1; x = 2; x = 3; }\nthread { let r = x; let s = x; }\nexists (1:r == 0 && 1:s == 0)';
    expect(edgesOf(explanationDot(explain(text)))).toEqual(['a po b', 'b po c', 'd po e', 'e fr a']);
  });

  it('is absent where no candidate gives the outcome', async () => {
    const result = explain(shape('SB').replace('1:r0 == 0', '1:r0 == 7'));
    expect([explanationDot(result), await explanationSvg(result)]).toEqual([undefined, undefined]);
  });

  it("keeps users' text as text", async () => {
    const { witness } = explain(shape('SB'), { model: 'tso' });
    const title = '"]; x -> y [a="<script>&amp; \\N \\';
    const svg = await witnessSvg(witness, { title });
    expect(svg).toContain('&quot;]; x &#45;&gt; y [a=&quot;&lt;script&gt;&amp;amp; \\N \\</text>');
    expect(svg.match(/class="edge"/g)).toHaveLength(edgesOf(witnessDot(witness)).length);
  });

  it('in the docs is what the program draws', async () => {
    const drawn = await explanationSvg(explain(shape('WRC+fences'), { model: 'power' }));
    const shapes = (svg) => svg.replace(/<!--[^]*?-->/g, '');
    expect(shapes(readFileSync(new URL('../../docs/images/wrc-power.svg', import.meta.url), 'utf8'))).toBe(
      shapes(drawn),
    );
  });
});
