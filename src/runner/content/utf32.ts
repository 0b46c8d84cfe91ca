const UNIT_BYTES = 4;
const SAMPLE_BYTES = 64;

/** A byte order mark or, with none, two characters of plain ASCII. */
const TEXT_START = /^(?:\ufeff|[\t\n\r -~]{2})/;

/** Null for a file that is not UTF-32, which `TextDecoder` lacks. Chunks must be whole units. */
export function utf32DecoderFor(start: Buffer): ((chunk: Buffer) => string) | null {
  const sample = start.subarray(0, SAMPLE_BYTES);
  const decoders = [true, false].map(
    (isLittleEndian) => (chunk: Buffer) => decode(chunk, isLittleEndian),
  );
  return decoders.find((decoder) => TEXT_START.test(decoder(sample))) ?? null;
}

function decode(chunk: Buffer, isLittleEndian: boolean): string {
  let text = "";
  for (let at = 0; at + UNIT_BYTES <= chunk.length; at += UNIT_BYTES) {
    const point = isLittleEndian ? chunk.readUInt32LE(at) : chunk.readUInt32BE(at);
    text += point <= 0x10ffff ? String.fromCodePoint(point) : "\ufffd";
  }
  return text;
}
