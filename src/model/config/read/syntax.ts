import type { YAMLException } from "js-yaml";
import { LIMITS } from "../../limits.js";

export const TOO_DEEP = `The file nests deeper than the limit of ${LIMITS.configDepth} levels. Flatten it.`;

/** What a syntax error means for someone who wrote this line. */
export function syntaxMessage(error: YAMLException, line: string): string {
  if (error.reason.includes("maxDepth")) {
    return TOO_DEEP;
  }
  if (/^ *\t/.test(line)) {
    return "This line is indented with a tab, which YAML forbids. Indent with spaces.";
  }
  if (/^(?:<{7}|={7}|>{7})/.test(line)) {
    return "This line is a merge conflict marker. Resolve the conflict.";
  }
  return `This is not valid YAML (${error.reason}). ${fixFor(error, line)}`;
}

function fixFor(error: YAMLException, line: string): string {
  const character = line[error.mark?.column ?? 0] ?? "";
  if (error.reason.includes("escape")) {
    return "Put text that has backslashes in single quotes.";
  }
  if (/[@`%*!]/.test(character)) {
    return `Put a value that starts with ${character} in quotes.`;
  }
  if (character === ":") {
    return 'Indent the key like its neighbours, and put a value that holds ": " in quotes.';
  }
  return "Check the indentation here, and that the quotes and brackets before it are closed.";
}
