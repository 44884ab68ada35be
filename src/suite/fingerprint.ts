/** A 64-bit hash, to tell changed texts apart. node:crypto takes longer to load than a test takes to run. */
export function fingerprint(...texts: readonly string[]): string {
  let [low, high] = [0x811c9dc5 | 0, 0x9e3779b9 | 0];
  for (const text of texts) {
    for (let i = -1; i < text.length; i++) {
      const unit = i < 0 ? text.length : text.charCodeAt(i);
      low = Math.imul(low ^ unit, 0x85ebca6b);
      low ^= low >>> 15;
      high = Math.imul(high + low, 0xc2b2ae35);
      high ^= high >>> 13;
    }
  }
  const hex = (word: number): string => (word >>> 0).toString(16).padStart(8, '0');
  return hex(high) + hex(low);
}
