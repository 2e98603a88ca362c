// Bytes as text, for src/wasm/inlined.ts to decode. Base64 shifts bytes across characters, which hides their repeats from
// gzip. Here each byte has a code of its own: one character if it is common, and otherwise a prefix and a character.

const prefixes = [' ', '!'];
/** Printable ASCII, which no page encoding changes, less what a minifier would escape or HTML would read as a tag. */
const letters = Array.from({ length: 93 }, (_, i) => String.fromCharCode(34 + i)).filter(
  (letter) => !'"\'`\\$<'.includes(letter),
);

/** Returns the text, and the codes of the bytes 0 to 255 in order. */
export function encodeBinary(bytes) {
  const counts = new Array(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  const commonFirst = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const shortFirst = ['', ...prefixes].flatMap((prefix) => letters.map((letter) => prefix + letter));
  const codes = counts.map((_, byte) => shortFirst[commonFirst.indexOf(byte)]);
  return { text: Array.from(bytes, (byte) => codes[byte]).join(''), codes: codes.join('') };
}
