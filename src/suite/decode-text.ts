import { InputError } from '../source/input-error.js';

/** Reads UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, and otherwise Windows' Latin-1. */
export function decodeText(bytes: Buffer): string {
  const text = bytes.includes(0) || bytes[0] >= 0xfe ? decodeWide(bytes) : decodeNarrow(bytes);
  if (text.includes('\0')) throw new InputError('invalid', 'this is a binary file, not text');
  // DOS editors end a file with Ctrl-Z.
  return text.slice(text[0] === '\ufeff' ? 1 : 0, text.endsWith('\x1a') ? -1 : undefined);
}

/** What Windows-1252 has at 0x80 to 0x9f, where Latin-1 has control characters. */
const WINDOWS_1252 = '€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ';

function decodeNarrow(bytes: Buffer): string {
  const text = bytes.toString('utf8');
  if (!text.includes('\ufffd')) return text;
  // Line by line, since a UTF-8 file may hold one comment that an older editor wrote.
  return bytes.toString('latin1').replace(/[^\r\n]+/g, (line) => {
    const utf8 = Buffer.from(line, 'latin1').toString('utf8');
    return utf8.includes('\ufffd')
      ? line.replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80])
      : utf8;
  });
}

function decodeWide(bytes: Buffer): string {
  const bigEndian = bytes[0] === 0 || bytes[0] === 0xfe;
  if (bytes.length % 4 === 0 && bytes.length > 0 && bytes.readUInt16LE(bigEndian ? 0 : 2) === 0) {
    const points = new Uint32Array(Uint8Array.from(bigEndian ? Buffer.from(bytes).swap32() : bytes).buffer);
    if (points.every((point) => point <= 0x10ffff))
      return Array.from(points, (p) => String.fromCodePoint(p)).join('');
  }
  // With no mark, UTF-16 shows by the zero byte in each of its first characters.
  const zero = bigEndian ? 0 : 1;
  const isUtf16 = bytes[0] + bytes[1] === 0xfe + 0xff || (bytes[zero] === 0 && bytes[zero + 2] === 0);
  if (!isUtf16 || bytes.length % 2 === 1) return decodeNarrow(bytes);
  return (bigEndian ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
}
