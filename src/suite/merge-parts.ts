import { printableName } from '../report/printable.js';
import { subjectOf, type PartMark, type ResultRecord } from '../report/result-record.js';

/** Gives the result of a search from those of all its parts, in order. */
export type JoinParts = (parts: readonly ResultRecord[]) => ResultRecord;

const MOST_NAMED = 20;

/** The results of the parts of one search, as they are read from files. */
export class SplitQuestion {
  private readonly parts = new Map<number, { record: ResultRecord; path: string }>();
  private readonly doubled: string[] = [];

  constructor(private readonly first: ResultRecord & { readonly part: PartMark }) {}

  /** The same for searches that a user would take for one. */
  get name(): string {
    return `${this.first.command} of ${printableName(this.first.file)} under ${subjectOf(this.first)}`;
  }

  add(record: ResultRecord, { index, count }: PartMark, path: string): void {
    const earlier = this.parts.get(index);
    if (earlier)
      this.doubled.push(`part ${index}/${count} of ${this.name} is doubled, in ${earlier.path} and ${path}`);
    else this.parts.set(index, { record, path });
  }

  problems(): string[] {
    const { count } = this.first.part;
    const missing: number[] = [];
    for (let index = 1; index <= count && missing.length < MOST_NAMED; index++)
      if (!this.parts.has(index)) missing.push(index);
    if (missing.length === 0) return this.doubled;
    const more = count - this.parts.size - missing.length;
    const which =
      missing.map((index) => `${index}/${count}`).join(', ') + (more > 0 ? ` and ${more} more` : '');
    const sentence =
      missing.length > 1
        ? `parts ${which} of ${this.name} are missing`
        : `part ${which} of ${this.name} is missing`;
    return [...this.doubled, sentence];
  }

  /** The line of the whole search, or none if a part is missing. */
  lines(join: JoinParts): string[] {
    if (this.parts.size < this.first.part.count) return [];
    const records = [...this.parts].sort(([a], [b]) => a - b).map(([, { record }]) => record);
    return [JSON.stringify({ ...join(records), part: undefined, fingerprint: undefined })];
  }
}
