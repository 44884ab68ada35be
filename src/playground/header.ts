import type { AddressBar } from './address-bar.js';
import { button, element, refill, type Content } from './dom.js';

/** A message under the header, until it is closed or replaced. */
export class Banner {
  readonly element = element('div', { class: 'banner', role: 'alert' });

  show(kind: 'problem' | 'news', ...contents: Content[]): void {
    this.element.dataset.kind = kind;
    refill(
      this.element,
      element('p', {}, contents),
      button({}, () => this.close(), 'Close'),
    );
  }

  close(): void {
    refill(this.element);
  }
}

export function header(addressBar: AddressBar, banner: Banner): HTMLElement {
  return element(
    'header',
    {},
    element('h1', {}, 'Fencepost ', element('span', {}, 'playground')),
    themeButton(),
    button({ class: 'primary' }, () => void copyLink(addressBar, banner), 'Copy link'),
  );
}

async function copyLink(addressBar: AddressBar, banner: Banner): Promise<void> {
  const link = await addressBar.link();
  const isLocal = ['', 'localhost', '127.0.0.1', '[::1]'].includes(location.hostname);
  const reach = isLocal && [
    ' It opens only on this machine. To share links, host the folder that ',
    element('code', {}, 'fencepost playground --output site'),
    ' writes.',
  ];
  try {
    await navigator.clipboard.writeText(link);
    banner.show('news', 'The link is copied. It holds the program, the model and this view.', reach);
  } catch {
    // A page that comes over plain HTTP has no clipboard.
    const box = element('input', { type: 'text', readonly: true, value: link, 'aria-label': 'Link' });
    banner.show('news', 'Copy this link.', reach, box);
    box.focus();
    box.select();
  }
}

/** The page follows the system's theme until this is pressed. */
function themeButton(): HTMLElement {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const root = document.documentElement;
  const toggle = button({}, () => setTheme(root.dataset.theme !== 'dark'));
  function setTheme(isDark: boolean): void {
    root.dataset.theme = isDark ? 'dark' : 'light';
    toggle.textContent = isDark ? 'Light' : 'Dark';
    toggle.ariaLabel = `${toggle.textContent} theme`;
  }
  system.addEventListener('change', () => setTheme(system.matches));
  setTheme(system.matches);
  return toggle;
}
