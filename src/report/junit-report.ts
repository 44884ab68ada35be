import { escapeMarkup } from './escape-markup.js';
import { printableName } from './printable.js';
import { detailOf, remarkOn, type Entry, type Report, type ReportContext } from './report.js';
import { subjectOf } from './result-record.js';

const attribute = (text: string): string => escapeMarkup(printableName(text));

/** The totals stand first, so the document is written at the end. `unknown` is an error, never a pass. */
export function junitReport({ command, presentation }: ReportContext): Report {
  const cases: string[] = [];
  const totals = { failure: 0, error: 0, seconds: 0 };

  function testCase(entry: Entry): string {
    const { record, status, verdict, seconds } = entry;
    const subject = subjectOf(record);
    const asked = `${record.command}${subject === undefined ? '' : ` ${subject}`}`;
    const name = attribute(`${record.test ?? record.file} (${asked})`);
    const start = `    <testcase classname="${attribute(record.file)}" name="${name}" time="${seconds.toFixed(3)}"`;
    totals.seconds += seconds;
    if (status === 'ok') return `${start}/>\n`;
    const tag = status === 'failed' ? 'failure' : 'error';
    totals[tag]++;
    const about = `type="${attribute(record.error?.kind ?? verdict)}" message="${attribute(remarkOn(entry) || verdict)}"`;
    return `${start}>\n      <${tag} ${about}>${escapeMarkup(detailOf(entry, presentation))}</${tag}>\n    </testcase>\n`;
  }

  return {
    add(entries) {
      cases.push(...entries.map(testCase));
      return '';
    },
    end() {
      const { failure, error, seconds } = totals;
      const counts = `tests="${cases.length}" failures="${failure}" errors="${error}" time="${seconds.toFixed(3)}"`;
      return (
        `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="fencepost" ${counts}>\n` +
        `  <testsuite name="fencepost ${attribute(command)}" ${counts}>\n${cases.join('')}  </testsuite>\n</testsuites>\n`
      );
    },
  };
}
