import type { YAMLException } from "js-yaml";
import { LIMITS } from "../../limits.js";

export const TOO_DEEP = `The file nests deeper than the limit of ${LIMITS.configDepth} levels. Flatten it.`;

/** YAML notices these only some lines later, or calls them bad indentation. */
const SLIPS: [RegExp, string][] = [
  [/:\u00A0/, "has a no-break space after a key. Type a plain space."],
  [/^[ -]*\u00A0/, "is indented with no-break spaces. Type plain spaces."],
  [/^ *[–—•] \w+:/, "starts with a long dash or a bullet. Type a hyphen."],
  [/^\w+:[^\s/]/, "has no space after its colon. Add one."],
];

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
  const lines = text.split("\n");
  for (const [sign, slip] of SLIPS) {
    const index = lines.findIndex((line) => sign.test(line));
    if (index !== -1) {
      return `This is not valid YAML: line ${index + 1} ${slip}`;
    }
  }
  const first = lines.findIndex((line) => !/^\s*(?:#|---|$)/.test(line));
  if (/^\p{L}[^:]*$/u.test(lines[first] ?? "")) {
    return `This is not valid YAML: line ${first + 1} is no key. If it is a title, start it with #.`;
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
