import { AFTER_READS, ALL_BUT_WR, ALL_PAIRS } from '../../program/annotation.js';
import type { Architecture } from '../architecture.js';
import { lisa } from './lisa.js';
import { notesOnTags } from './tags.js';
import { lisaWriter } from './writer.js';

export const LISA: Architecture<'LISA'> = {
  name: 'LISA',
  alias: 'Bell',
  word: 64,
  load: lisa,
  models: ['lisa'],
  writer: lisaWriter,
  // A bell file declares the others.
  eventSets: ['Ftotal'],
  fences: { 'f[dep]': AFTER_READS, 'f[lw]': ALL_BUT_WR, 'f[hw]': ALL_PAIRS },
  notes: notesOnTags,
  keywords: /^(?:r|w|f|b|rmw|mov|scopes)$/,
};
