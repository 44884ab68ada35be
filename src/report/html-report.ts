import { escapeMarkup } from './escape-markup.js';
import { HTML_SCRIPT, HTML_STYLE } from './html-assets.js';
import { detailOf, type Entry, type Report, type ReportContext } from './report.js';
import { subjectOf, type Status } from './result-record.js';

const STATUS_LABELS: Record<Status, string> = {
  failed: 'failed',
  badInput: 'error',
  unknown: 'unknown',
  ok: 'ok',
};

/** Of a result that is as it should be, more than this is not worth its weight in the page. */
const DETAIL_LINES = 60;

/** One page that needs nothing else. Its script comes first, so a page that was cut short still filters. */
export function htmlReport({ command, presentation }: ReportContext): Report {
  const title = escapeMarkup(`fencepost ${command}`);

  function row(entry: Entry): string {
    const { record, status, verdict, unmet = [], explanation } = entry;
    const lines = detailOf(entry, presentation).trimEnd().split('\n');
    if (status === 'ok' && lines.length > DETAIL_LINES) {
      lines.splice(DETAIL_LINES, Infinity, `... and ${lines.length - DETAIL_LINES} more lines`);
    }
    const cells = [STATUS_LABELS[status], record.test ?? '', subjectOf(record) ?? '', verdict, record.file];
    // As an image, a picture can run no script and its ids cannot clash.
    const picture = explanation?.svg && `data:image/svg+xml,${encodeURIComponent(explanation.svg)}`;
    return [
      `<details class="${STATUS_LABELS[status]}"${status === 'ok' ? '' : ' open'}>`,
      `<summary>${cells.map((cell) => `<span>${escapeMarkup(cell)}</span>`).join(' ')}</summary>`,
      unmet.length > 0 ? `<ul>${unmet.map((line) => `<li>${escapeMarkup(line)}</li>`).join('')}</ul>` : '',
      `<pre>${escapeMarkup(lines.join('\n'))}</pre>`,
      explanation?.text ? `<h2>Why</h2><pre>${escapeMarkup(explanation.text)}</pre>` : '',
      picture ? `<img alt="The execution, drawn" src="${picture}">` : '',
      '</details>\n',
    ].join('');
  }

  const choices = Object.values(STATUS_LABELS).map((label) => `<option>${label}</option>`);
  return {
    start: `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<title>${title}</title>
<style>${HTML_STYLE}</style>
</head>
<body>
<h1>${title}</h1>
<div id="filters">
<label>Filter <input id="words" type="search" placeholder="test, model, verdict or file"></label>
<label>Status <select id="status"><option value="">any</option>${choices.join('')}</select></label>
<output id="shown"></output>
</div>
<script>${HTML_SCRIPT}</script>
<main>
<div id="columns"><span>Status</span><span>Test</span><span>${command === 'tm' ? 'System' : 'Model'}</span><span>Verdict</span><span>File</span></div>
`,
    add: (entries) => entries.map(row).join(''),
    end: (summary) => `</main>\n<p id="summary">${escapeMarkup(summary)}</p>\n</body>\n</html>\n`,
  };
}
