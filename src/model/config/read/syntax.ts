import type { YAMLException } from "js-yaml";
import { LIMITS } from "../../limits.js";

export const TOO_DEEP = `The file nests deeper than the limit of ${LIMITS.configDepth} levels. Flatten it.`;

/** What a syntax error means for the person who wrote the text. */
export function syntaxMessage(error: YAMLException, text: string): string {
  const line = text.split("\n")[error.mark?.line ?? 0] ?? "";
  if (error.reason.includes("maxDepth")) {
    return TOO_DEEP;
  }
  if (/^ *\t/.test(line)) {
    return "This line is indented with a tab, which YAML forbids. Indent with spaces.";
  }
  if (/^(?:<{7}|={7}|>{7})/.test(line)) {
    return "This line is a merge conflict marker. Resolve the conflict.";
  }
  if (/^```/m.test(text)) {
    return "The file has a Markdown code fence. Keep only the YAML between the fences.";
  }
  if (text.includes(":\u00A0")) {
    const number = text.slice(0, text.indexOf(":\u00A0")).split("\n").length;
    return `This is not valid YAML: line ${number} has a no-break space after a key. Type a plain space.`;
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
