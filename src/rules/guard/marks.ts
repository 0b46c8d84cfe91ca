/*
 * Text that the guard can't know is stood in for by one private character, so that it flows through
 * variables, pipes and paths as any text does.
 */

export const UNKNOWN = "\uE000";
/** It came from the network. */
export const DOWNLOADED = "\uE001";
/** The value of a variable that holds a credential. */
export const SECRET = "\uE002";

const MARKS = /[\uE000-\uE002]/g;

export function isKnown(text: string): boolean {
  return text.search(MARKS) === -1;
}

export function shown(text: string): string {
  return text.replace(MARKS, "…");
}

/** What a filter gives for this input: something unknown, of the same origin. */
export function derivedFrom(input: string | null): string {
  return [DOWNLOADED, SECRET].filter((mark) => input?.includes(mark)).join("") || UNKNOWN;
}

const SECRET_NAME =
  /(?:^|_)(?:TOKEN|SECRET|PASSWORD|PASSWD|CREDENTIALS|PAT|(?:API|ACCESS|PRIVATE|SECRET)_?KEY)$/i;

export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name) && name !== "GOOGLE_APPLICATION_CREDENTIALS";
}
