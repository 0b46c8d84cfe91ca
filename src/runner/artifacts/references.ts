import { findMatches } from "./find.js";

const ADDRESS = /^[a-z][a-z0-9+.-]*:\/\//i;

/** Addresses are taken on trust. `docs/ops.md#restart` names a section of a file. */
export function missingRunbooks(root: string, references: readonly string[]): string[] {
  return references.filter(
    (reference) => !ADDRESS.test(reference) && isMissing(root, reference.replace(/#.*/, "")),
  );
}

/** A prerequisite is a path or a condition in words, which no machine can test. */
export function missingPrerequisites(root: string, prerequisites: readonly string[]): string[] {
  return prerequisites.filter((text) => looksLikePath(text) && isMissing(root, text));
}

function looksLikePath(text: string): boolean {
  return (
    !ADDRESS.test(text) && !/\s|^[~/$]/.test(text) && /\/|\.[A-Za-z]|^[A-Z]\w+file$/.test(text)
  );
}

function isMissing(root: string, path: string): boolean {
  return findMatches(root, path).length === 0;
}
