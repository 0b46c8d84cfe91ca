/** What a web page or a word processor puts into text that is copied from it, and nobody sees. */
export const INVISIBLE = /[\u200b\u2060\ufeff]/g;

export function withPlainSpaces(text: string): string {
  return text.replace(INVISIBLE, "").replace(/[\u00a0\u202f]/g, " ");
}
