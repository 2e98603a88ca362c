// The module from the binary inlined in the JavaScript. Builds for workerd take src/wasm/imported.ts instead.
import * as binary from './generated/binary';

/**
 * Undoes scripts/encode-binary.mjs. A byte's code is one character, or a space or "!" and one more. `codes` lists those
 * of the bytes 0 to 255.
 */
export function decode(text: string, codes: string): Uint8Array<ArrayBuffer> {
  const byteOf = new Uint8Array(34 << 7);
  for (let byte = 0, i = 0; byte < 256; byte++) {
    const first = codes.charCodeAt(i++);
    byteOf[first > 33 ? first : (first << 7) + codes.charCodeAt(i++)] = byte;
  }
  // In place, since the bytes are fewer than the characters.
  const bytes = new TextEncoder().encode(text);
  const end = bytes.length;
  let length = 0;
  for (let i = 0; i < end; ) {
    const first = bytes[i++];
    bytes[length++] = byteOf[first > 33 ? first : (first << 7) + bytes[i++]];
  }
  return bytes.subarray(0, length);
}

export function defaultModule(): WebAssembly.Module {
  return new WebAssembly.Module(decode(binary.text, binary.codes));
}
