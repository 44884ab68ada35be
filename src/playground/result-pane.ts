import { numberBox } from './controls.js';
import { button, element, withArrowKeys } from './dom.js';
import type { SourcePane } from './editor/source-pane.js';
import { progress } from './live-answer.js';
import { distinguishPanel } from './panels/distinguish-panel.js';
import { fencesPanel } from './panels/fences-panel.js';
import { modelsPanel } from './panels/models-panel.js';
import type { Panel } from './panels/panel.js';
import { racesPanel, verifyPanel } from './panels/report-panels.js';
import { transactionsPanel } from './panels/transactions-panel.js';
import { StatusLine } from './status-line.js';
import { TABS, type Store, type Tab } from './workspace.js';

/** The tabs. Only the one in view does any work. */
export function resultPane(store: Store, source: SourcePane): HTMLElement {
  const panels: Record<Tab, Panel> = {
    models: modelsPanel(store),
    races: racesPanel(store),
    verify: verifyPanel(store),
    transactions: transactionsPanel(store),
    fences: fencesPanel(store, () => source.focus()),
    distinguish: distinguishPanel(store, () => source.focus()),
  };
  const parts = TABS.map((tab) => ({
    tab,
    handle: button(
      { role: 'tab', id: `${tab}-tab`, 'aria-controls': tab },
      () => store.change({ tab }),
      panels[tab].title,
    ),
    body: element('div', { role: 'tabpanel', id: tab, 'aria-labelledby': `${tab}-tab` }, panels[tab].content),
  }));
  const status = new StatusLine(() => panels[store.current.tab].answers);
  const loopBound = numberBox(store, 'unroll', 'Loop bound', 'auto');

  function showProgress(): void {
    const panel = panels[store.current.tab];
    const failures = panel.answers.flatMap(({ faults, failure }) => [
      ...faults,
      ...(failure ? [failure] : []),
    ]);
    source.mark([...failures, ...(panel.failures?.() ?? [])], panel.lines?.() ?? []);
    status.update();
  }
  // An editor cannot be marked in the middle of its own update.
  const showSoon = (): void => queueMicrotask(showProgress);
  progress.addEventListener('change', showSoon);
  store.follow((workspace) => {
    for (const { tab, handle, body } of parts) {
      const isShown = tab === workspace.tab;
      handle.ariaSelected = `${isShown}`;
      handle.tabIndex = isShown ? 0 : -1;
      body.hidden = !isShown;
      if (isShown) panels[tab].update(workspace);
      else for (const answer of panels[tab].answers) if (answer.phase === 'running') answer.forget();
    }
    loopBound.hidden = workspace.tab === 'transactions' || workspace.tab === 'distinguish';
    showSoon();
  });

  const handles = parts.map(({ handle }) => handle);
  return element(
    'section',
    { class: 'results', 'aria-label': 'Results' },
    element(
      'div',
      { class: 'bar' },
      withArrowKeys(element('div', { role: 'tablist', 'aria-label': 'Questions' }, handles)),
      status.element,
    ),
    parts.map(({ body }) => body),
    element(
      'footer',
      {},
      loopBound,
      numberBox(store, 'timeout', 'Seconds for a search', 'any'),
      element('a', { href: 'licenses.txt', target: '_blank' }, 'Licences'),
    ),
  );
}
