/**
 * JSON text as one line of ASCII. Some shells decode what they redirect by a local code page, which
 * would change any other character, and with it every digest.
 */
export function asciiLine(json: string): string {
  const escaped = json.replace(
    /[\u007f-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `${escaped}\n`;
}

/** Undefined for what is not JSON. */
export function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
