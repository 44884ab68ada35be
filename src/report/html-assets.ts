export const HTML_STYLE = `
:root { color-scheme: light dark; --line: #8884; --ok: #1a7f37; --failed: #cf222e; --unknown: #9a6700; }
@media (prefers-color-scheme: dark) { :root { --ok: #56d364; --failed: #ff7b72; --unknown: #e3b341; } }
body { display: flex; flex-direction: column; max-width: 72rem; margin: 0 auto; padding: 1rem; font: 15px/1.45 system-ui, sans-serif; }
h1 { order: -2; margin: 0; font-size: 1.4rem; }
h2 { margin: 0 1rem; font-size: 1rem; }
#summary { order: -1; margin: .3rem 0; }
#filters { display: flex; flex-wrap: wrap; gap: .5rem 1.5rem; align-items: baseline; position: sticky; top: 0; z-index: 1; padding: .6rem 0; background: Canvas; }
input, select { font: inherit; }
input { width: 16rem; }
summary, #columns { display: grid; grid-template-columns: 5rem 3fr 1.3fr 1.3fr 4fr; gap: .6rem; padding: .25rem .4rem; overflow-wrap: anywhere; }
#columns { font-weight: 600; }
summary { cursor: pointer; }
summary:hover, details[open] > summary { background: #8882; }
summary :first-child { font-weight: 600; color: var(--failed); }
summary :last-child { opacity: .7; }
.ok summary :first-child { color: var(--ok); }
.unknown summary :first-child { color: var(--unknown); }
details { border-top: 1px solid var(--line); content-visibility: auto; contain-intrinsic-size: auto 2rem; }
pre { margin: .6rem 1rem; overflow-x: auto; font-size: 13px; }
ul { color: var(--failed); }
img { max-width: calc(100% - 2rem); margin: 0 1rem 1rem; background: white; }
`;

export const HTML_SCRIPT = `
const [words, wanted, shown] = ['words', 'status', 'shown'].map((id) => document.getElementById(id));
function filter() {
  const parts = words.value.toLowerCase().split(/\\s+/);
  const rows = [...document.querySelectorAll('details')];
  for (const row of rows) {
    const text = row.firstChild.textContent.toLowerCase();
    row.hidden = (wanted.value !== '' && row.className !== wanted.value) || !parts.every((part) => text.includes(part));
  }
  shown.textContent = rows.filter((row) => !row.hidden).length + ' of ' + rows.length + ' shown';
}
addEventListener('input', filter);
addEventListener('DOMContentLoaded', filter);
`;
