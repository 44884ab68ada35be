const CAPACITY = 8192;
const LONGEST_KEY = 400;

/** Results by text. It starts afresh when full, so that memory does not grow with a suite. */
export class BoundedCache<T> {
  private readonly entries = new Map<string, T>();

  get(key: string): T | undefined {
    return this.entries.get(key);
  }

  keep(key: string, value: T): T {
    if (this.entries.size >= CAPACITY) this.entries.clear();
    if (key.length <= LONGEST_KEY) this.entries.set(key, value);
    return value;
  }
}
