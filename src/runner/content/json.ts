import { statSync } from "node:fs";
import { megabytes } from "../../model/limits.js";
import { messageOf } from "../../model/user-error.js";
import { LARGEST_VALUE, STRAY_OUTPUT, textChunks, Unreadable } from "./text.js";

/** Causes are looked for in so much of a text, with its strings taken out. */
const SEARCHED_CHARACTERS = 1_000_000;
const STRING = /"(?:[^"\\\n]|\\.){0,10000}"/g;

/** The usual ways in which a file is almost JSON. The first that fits is named. */
const CAUSES: [RegExp, string][] = [
  [/^```/m, "it has a Markdown code fence"],
  [/^\s*> /, STRAY_OUTPUT],
  [/(?:^|\s)\/[/*]/, "it has a comment"],
  [/[{[,:] *'/, "it has single quotes"],
  [/[“”]/, "it has curly quotes"],
  [/\b(?:NaN|Infinity)\b/, "it has NaN or Infinity; write null"],
  [/,\s*(?:[\]}]|$)/, "it has a comma with nothing after it"],
  [/\u00a0/, "it has a no-break space"],
];

export function readJson(file: string): unknown {
  if (statSync(file).size > LARGEST_VALUE) {
    throw new Unreadable(`is larger than the limit of ${megabytes(LARGEST_VALUE)} for JSON`);
  }
  return parseJson([...textChunks(file)].join(""), "is not valid JSON");
}

export function parseJson(text: string, complaint: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser quotes a fragment of the text, which could be part of a secret.
    const position = /at position \d+/.exec(messageOf(error));
    const place = position === null ? "" : ` (${position[0]})`;
    const syntax = text.slice(0, SEARCHED_CHARACTERS).replace(STRING, '""');
    const cause = CAUSES.find(([sign]) => sign.test(syntax))?.[1];
    throw new Unreadable(
      cause === undefined ? complaint + place : `${complaint}${place}: ${cause}`,
    );
  }
}
