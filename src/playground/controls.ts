// Form controls, each tied to one field of the workspace.
import { listModels } from '../models/shipped-models.js';
import { element } from './dom.js';
import { OWN_MODEL, type Store } from './workspace.js';

type NumberField = 'unroll' | 'timeout' | 'lineSize' | 'capacity' | 'accesses';

/** `blank` says what an empty box means. */
export function numberBox(
  store: Store,
  field: NumberField,
  label: string,
  blank: string,
  max = 1_000_000,
): HTMLElement {
  const min = field === 'unroll' ? 0 : 1;
  const input = element('input', { type: 'number', min, max, placeholder: blank });
  const show = (): void => void (input.value = `${store.current[field] ?? ''}`);
  input.addEventListener('input', () => {
    if (input.validity.valid) store.change({ [field]: input.value === '' ? null : input.valueAsNumber });
  });
  // A value that was not taken must not stay in view.
  input.addEventListener('blur', show);
  store.follow(() => document.activeElement === input || show());
  return element('label', {}, label, input);
}

export function syncBox(store: Store): HTMLElement {
  const input = element('input', {
    type: 'text',
    placeholder: 'x, y',
    spellcheck: 'false',
    autocapitalize: 'off',
  });
  input.addEventListener('input', () => store.change({ sync: input.value }));
  store.follow(({ sync }) => input.value === sync || (input.value = sync));
  return element('label', {}, 'Count as synchronization', input);
}

export function scBox(store: Store): HTMLElement {
  const input = element('input', { type: 'checkbox' });
  input.addEventListener('change', () => store.change({ sc: input.checked }));
  store.follow(({ sc }) => (input.checked = sc));
  return element('label', {}, input, 'Remove every outcome that SC lacks');
}

const shippedOptions = (): HTMLElement[] =>
  listModels().map(({ name, title }) => element('option', { value: name, title }, name));

export function againstMenu(store: Store): HTMLElement {
  const menu = element('select', {}, shippedOptions());
  menu.addEventListener('change', () => store.change({ against: menu.value }));
  store.follow(({ against }) => (menu.value = against));
  return element('label', {}, 'Against', menu);
}

/** `byDefault` names what is used if none is chosen. */
export function modelMenu(store: Store, byDefault: string): HTMLElement {
  const own = element('option', { value: OWN_MODEL }, OWN_MODEL);
  const menu = element('select', {}, element('option', { value: '' }, byDefault), shippedOptions(), own);
  menu.addEventListener('change', () => store.change({ model: menu.value }));
  store.follow(({ model, cat }) => {
    own.disabled = !cat.trim();
    menu.value = model;
  });
  return element('label', {}, 'Model', menu);
}
