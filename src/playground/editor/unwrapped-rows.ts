import { Decoration, MatchDecorator, ViewPlugin, type ViewUpdate } from '@codemirror/view';

const ROW = Decoration.line({ class: 'row' });

const rows = new MatchDecorator({
  // A line with a bar between cells, and one semicolon, at its end.
  regexp: /^(?=[^;]*;\s*$)[^|{]*\|(?!\|).*/g,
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
