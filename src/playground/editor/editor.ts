import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { StateEffect, StateField, type Extension } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  type DecorationSet,
} from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { Failure } from '../../report/result-record.js';
import type { Position } from '../../source/source.js';
import { forThePage } from '../views/wording.js';

const setHighlights = StateEffect.define<DecorationSet>();
const HIGHLIGHT = Decoration.line({ class: 'highlighted' });

const highlights = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (lines, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setHighlights))?.value ?? (docChanged ? Decoration.none : lines),
  provide: (field) => EditorView.decorations.from(field),
});

/** CodeMirror, with errors and lines marked. The Tab key leaves it, so that it traps nobody. */
export class Editor {
  private readonly view: EditorView;
  /** What the workspace holds, whose line ends CodeMirror may have changed. */
  private text: string;
  private isSetting = false;
  private marked = '';

  constructor(label: string, text: string, extensions: Extension, onEdit: (text: string) => void) {
    this.text = text;
    this.view = new EditorView({
      doc: text,
      extensions: [
        extensions,
        lintGutter(),
        lineNumbers(),
        history(),
        highlightSpecialChars(),
        bracketMatching(),
        syntaxHighlighting(classHighlighter),
        highlights,
        EditorView.lineWrapping,
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ 'aria-label': label }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (!docChanged) return;
          this.marked = '';
          if (!this.isSetting) onEdit((this.text = state.doc.toString()));
        }),
      ],
    });
  }

  get element(): HTMLElement {
    return this.view.dom;
  }

  /** One step, which Undo takes back. */
  setText(text: string): void {
    if (text === this.text) return;
    this.text = text;
    this.isSetting = true;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      annotations: isolateHistory.of('full'),
      scrollIntoView: this.view.hasFocus,
    });
    this.isSetting = false;
  }

  /** Replaces the marks. */
  mark(failures: readonly Failure[], lines: readonly number[]): void {
    const key = JSON.stringify([failures, lines]);
    if (key === this.marked) return;
    this.marked = key;
    const { state } = this.view;
    const byMessage = new Map(failures.map((failure) => [failure.message, failure]));
    const diagnostics = [...byMessage.values()].map(({ message, location }): Diagnostic => {
      const from = this.offsetOf(location!);
      const word = /^(?:\w+|\S)/.exec(state.sliceDoc(from, from + 200))?.[0] ?? '';
      return { from, to: from + word.length, severity: 'error', message: forThePage(message) };
    });
    const present = [...new Set(lines)].filter((line) => line >= 1 && line <= state.doc.lines);
    const ranges = present.map((line) => HIGHLIGHT.range(state.doc.line(line).from));
    this.view.dispatch(setDiagnostics(state, diagnostics), {
      effects: setHighlights.of(Decoration.set(ranges, true)),
    });
  }

  focus(position?: Position): void {
    this.view.focus();
    if (position)
      this.view.dispatch({ selection: { anchor: this.offsetOf(position) }, scrollIntoView: true });
  }

  private offsetOf({ line, column }: Position): number {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(line, doc.lines));
    return Math.min(from + column - 1, to);
  }
}
