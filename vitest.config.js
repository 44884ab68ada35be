import { defineConfig } from 'vitest/config';
import { grammarModule, virtualModules } from './build/modules.js';

export default defineConfig({
  plugins: [
    {
      name: 'generated-modules',
      enforce: 'pre',
      resolveId: (id) => (id in virtualModules ? `\0${id}` : undefined),
      load: (id) => (id.endsWith('.ohm') ? grammarModule(id) : virtualModules[id.slice(1)]?.()),
    },
  ],
  test: { include: ['test/**/*.test.js'], testTimeout: 120_000, isolate: false },
});
