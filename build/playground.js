// Builds dist/playground, the web page.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { dataModule } from './modules.js';

const FOLDER = 'dist/playground';

/** `plugins` make the library's generated modules. */
export async function buildPlayground(plugins) {
  const inputs = [];
  async function bundle(entry, options) {
    const { outputFiles, metafile } = await build({
      entryPoints: [`src/playground/${entry}`],
      bundle: true,
      minify: true,
      charset: 'utf8',
      target: 'es2022',
      legalComments: 'none',
      logLevel: 'warning',
      metafile: true,
      write: false,
      ...options,
    });
    inputs.push(...Object.keys(metafile.inputs));
    return outputFiles[0].text;
  }

  // The page holds the worker's code as text. So a stopped worker is replaced with no request, the
  // page's security policy binds it, and the page also runs from a disk.
  const worker = await bundle('worker/main.ts', { plugins, define: { 'import.meta.url': '""' } });
  const workerText = {
    name: 'worker-text',
    setup(bundler) {
      bundler.onLoad({ filter: /^virtual:worker$/, namespace: 'virtual' }, () => ({
        contents: dataModule(worker),
      }));
    },
  };
  // The byte-order mark overrules a host that declares another encoding.
  const script = `\ufeff${await bundle('main.ts', { plugins: [workerText, ...plugins] })}`;
  const styles = `\ufeff${await bundle('styles/all.css')}`;
  const hash = createHash('sha256').update(script).update(styles).digest('hex').slice(0, 12);

  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  const page = readFileSync('src/playground/index.html', 'utf8').replaceAll('BUILD_HASH', hash);
  writeFileSync(`${FOLDER}/index.html`, page);
  writeFileSync(`${FOLDER}/playground.js`, script);
  writeFileSync(`${FOLDER}/playground.css`, styles);
  writeFileSync(`${FOLDER}/licenses.txt`, licenses(inputs));
}

/** Whoever hosts the page passes on the packages in it, whose licences ask for their notices. */
function licenses(inputs) {
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `== ${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : banner(inputs, folder)}`;
  });
  return `This page contains the following packages.\n\n${notices.join('\n\n')}\n`;
}

/** The notice at the top of a package's code. */
function banner(inputs, folder) {
  const code = readFileSync(
    inputs.find((path) => path.startsWith(`${folder}/`)),
    'utf8',
  );
  return /^\/\*!\s*(.*?)\*\//s.exec(code)?.[1] ?? '';
}
