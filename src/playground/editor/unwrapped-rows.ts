import { Decoration, MatchDecorator, ViewPlugin, type ViewUpdate } from '@codemirror/view';

const ROW = Decoration.line({ class: 'row' });

/** A line with a bar between cells, and one semicolon, at its end. */
const TABLE_ROW = /^(?=[^;]*;\s*$)[^|{]*\|(?!\|).*/;

/** The characters in the longest row of an assembly test's table; 1 if there is none. */
export const tableWidth = (text: string): number =>
  text
    .split('\n')
    .reduce((most, line) => (TABLE_ROW.test(line) ? Math.max(most, line.trimEnd().length) : most), 1);

const rows = new MatchDecorator({
  regexp: new RegExp(TABLE_ROW, 'g'),
  decorate: (add, from) => add(from, from, ROW),
});

/** Marks the rows of an assembly test's table, whose columns would be lost if they wrapped. */
export const unwrappedRows = ViewPlugin.define(
  (view) => ({
    decorations: rows.createDeco(view),
    update({ docChanged, viewportChanged }: ViewUpdate): void {
      if (docChanged || viewportChanged) this.decorations = rows.createDeco(view);
    },
  }),
  { decorations: ({ decorations }) => decorations },
);
