// MD5, as in RFC 1321. Loading node:crypto for it would make each start of `herd` a tenth slower.

const SHIFTS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];
let sines: Int32Array | undefined;

/** The text and its digest both have one character for each byte. */
export function md5(bytes: string): string {
  const { length } = bytes;
  const added = (sines ??= Int32Array.from({ length: 64 }, (_, i) => Math.abs(Math.sin(i + 1)) * 2 ** 32));
  const words = new Int32Array((((length + 8) >> 6) + 1) * 16);
  for (let i = 0; i < length; i++) words[i >> 2] |= bytes.charCodeAt(i) << (8 * i);
  words[length >> 2] |= 0x80 << (8 * length);
  words[words.length - 2] = 8 * length;
  const state = Int32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476);
  for (let block = 0; block < words.length; block += 16) {
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    for (let step = 0; step < 64; step++) {
      let mixed: number;
      if (step < 16) mixed = ((b & c) | (~b & d)) + words[block + step];
      else if (step < 32) mixed = ((d & b) | (~d & c)) + words[block + ((5 * step + 1) & 15)];
      else if (step < 48) mixed = (b ^ c ^ d) + words[block + ((3 * step + 5) & 15)];
      else mixed = (c ^ (b | ~d)) + words[block + ((7 * step) & 15)];
      const sum = (a + mixed + added[step]) | 0;
      const shift = SHIFTS[((step >> 4) << 2) | (step & 3)];
      a = d;
      d = c;
      c = b;
      b = (b + ((sum << shift) | (sum >>> (32 - shift)))) | 0;
    }
    state[0] += a;
    state[1] += b;
    state[2] += c;
    state[3] += d;
  }
  let digest = '';
  for (let i = 0; i < 16; i++) digest += String.fromCharCode((state[i >> 2] >> (8 * i)) & 255);
  return digest;
}
