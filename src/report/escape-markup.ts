import { printable } from './printable.js';

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Users' text for HTML or XML, between tags or in a quoted attribute. */
export const escapeMarkup = (text: string): string => printable(text).replace(/[&<>"']/g, (c) => ENTITIES[c]);
