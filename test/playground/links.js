import { deflateSync } from 'node:zlib';

/** A link made as docs/playground.md says, without the page's own code. */
export const linkTo = (fields, version = 1) =>
  `#v${version}.${deflateSync(JSON.stringify(fields)).toString('base64url')}`;

/** People keep links, so this one must open for ever. Never make it anew. */
export const VERSION_1_LINK =
  '#v1.eJxVkD1OAzEUhK_yNEUEkkUSfhqvtqaionVjvC_Ewmuv7GdpnSg9t6DkBlwgN-EkaFEK6EbzfcVojphyes12hIZwEXrjSUxcr-kxn7_OH0zf75-U8sDZxLK3mQeaFbXORNlntgMdaaaeth0FFsrUU-vo9Ie2_3T-pTz7IoWuNjpT39OGVivaXvK1iVBwVqBh8OQjG5joowt1YDKQkm6claWEgtgXaOw4Oi5QGNPAARpjWxwo1JhTCNB3CuJHTlWgYw1BobTooDFDoThoyZUVgo_87A8MfbtsmKzz0qDvF70ILzcFe2hQ2FkfamZopIulUIQn6IfTD8aXbwE';

export const VERSION_1_FIELDS = {
  program:
    'test kept\n// Größe ∧ order\nshared x, y;\nthread { x = 1; let r = y; }\nthread { y = 1; let r = x; }\nexists (0:r == 0 && 1:r == 0)\n',
  cat: '"Mine"\ninclude "tso.cat"\n',
  tab: 'fences',
  model: 'my.cat',
  unroll: 3,
  timeout: null,
  sync: 'x',
  sc: true,
  lineSize: 2,
  capacity: 4,
  system: 'lazy',
  failure: 'opacity',
  step: 5,
};
