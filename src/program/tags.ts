// The names by which a test's tags and scopes reach a model. Those with a blank cannot be written in cat.

/** `'rcu-lock` tags the events of the set `Rcu-lock`. */
export function setOfTag(tag: string): string {
  return tag[0].toUpperCase() + tag.slice(1);
}

/** Keeps a tag as the test spells it, apart from the sets that an instruction has whatever its tags. */
export const writtenTag = (tag: string): string => `tag ${tag}`;

/** The tags that `writtenTag` put among these sets. */
export function tagsIn(sets: Iterable<string>): string[] {
  return [...sets].flatMap((set) => (set.startsWith('tag ') ? set.slice('tag '.length) : []));
}

/** The events of those instructions of a kind, such as `R` or `RMW`, that have no tag. */
export const untaggedSet = (instruction: string): string => `untagged ${instruction}`;

/** Scopes of one name in a tree. A model has a set for each. */
export const MOST_SCOPES = 64;

/** The events of the threads in one scope, such as the second `cta` of a tree. */
export const scopeSet = (tag: string, index: number): string => `scope ${tag} ${index}`;

/** The events of the threads for which a tree puts one kind of scope inside another. */
export const nestingSet = (inner: string, outer: string): string => `scope ${inner} in ${outer}`;

/** The tags that a scope set or a nesting set names, the inner first. */
export function scopesOf(set: string): string[] {
  const [first, inner, , outer] = set.split(' ');
  return first !== 'scope' ? [] : outer === undefined ? [inner] : [inner, outer];
}
