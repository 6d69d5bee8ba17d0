/** A bit for each kind of character in a text. One edit takes away one bit at most, and adds one. */
export function signatureOf(text: string): number {
  let bits = 0;
  for (let i = 0; i < text.length; i++) bits |= 1 << text.charCodeAt(i);
  return bits;
}

/** The same, for the kinds that a text has more than once. One edit changes this or the other, not both. */
export function repeatSignatureOf(text: string): number {
  let [seen, repeated] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    const bit = 1 << text.charCodeAt(i);
    repeated |= seen & bit;
    seen |= bit;
  }
  return repeated;
}

export function bitCount(bits: number): number {
  const pairs = (bits - ((bits >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
