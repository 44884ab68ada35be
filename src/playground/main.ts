import { AddressBar } from './address-bar.js';
import { element, refill } from './dom.js';
import { sourcePane } from './editor/source-pane.js';
import { tableWidth } from './editor/unwrapped-rows.js';
import { WELCOME } from './examples.js';
import { Banner, header } from './header.js';
import { resultPane } from './result-pane.js';
import { Store } from './workspace.js';

async function start(): Promise<void> {
  const store = new Store(WELCOME);
  const banner = new Banner();
  const addressBar = new AddressBar(store, WELCOME, (problem) =>
    problem ? banner.show('problem', problem, ' What the page shows is not from that link.') : banner.close(),
  );
  await addressBar.open();
  // News of a copied link is true only until the next change.
  store.listen(() => banner.element.dataset.kind === 'news' && banner.close());
  const source = sourcePane(store, (workspace) => {
    banner.close();
    addressBar.visit(workspace);
  });
  const main = element('main', {}, source.element, resultPane(store, source));
  store.follow(({ program }) => main.style.setProperty('--columns', `${tableWidth(program)}`));
  refill(document.body, header(addressBar, banner), banner.element, main);
}

void start();
