import { parseJson } from "./json.js";
import { firstChunk, textChunks, textLines, Unreadable, withinLimit } from "./text.js";

export const JSON_LINES_NAME = /\.(?:jsonl|ndjson)$/i;

/** The rows of JSON Lines or of a JSON array, one in memory at a time. */
export function jsonRows(file: string): Generator<unknown> {
  const isArray = !JSON_LINES_NAME.test(file) && firstChunk(file).trimStart().startsWith("[");
  return isArray ? arrayItems(file) : lineItems(file);
}

function* lineItems(file: string): Generator<unknown> {
  const kind = JSON_LINES_NAME.test(file) ? "not valid JSON" : "not a JSON array or JSON Lines";
  let number = 0;
  for (const line of textLines(file)) {
    number++;
    if (number === 1 && line.trim() === "[") {
      throw new Unreadable("is a JSON array, not JSON Lines; have its name end in .json");
    }
    if (line.trim() !== "") {
      yield parseJson(line, `is ${kind} on line ${number}`);
    }
  }
}

function* arrayItems(file: string): Generator<unknown> {
  let number = 0;
  for (const { text, isLast } of splitArray(file)) {
    number++;
    const isEmptyArray = isLast && number === 1 && text.trim() === "";
    if (!isEmptyArray) {
      // With its comma, an item that is not there shows its cause.
      yield parseJson(text.trim() || ",", `is not valid JSON in item ${number}`);
    }
  }
}

/** Cuts at the outermost commas, and leaves the judging of each item to JSON.parse. */
function* splitArray(file: string): Generator<{ text: string; isLast: boolean }> {
  let [depth, inString, escaped, closed, item] = [0, false, false, false, ""];
  for (const chunk of textChunks(file)) {
    let start = 0;
    for (let index = 0; index < chunk.length; index++) {
      const character = chunk.charAt(index);
      if (inString) {
        inString = escaped || character !== '"';
        escaped = !escaped && character === "\\";
      } else if (closed && character.trim() !== "") {
        throw new Unreadable("is not valid JSON: it goes on after its array has ended");
      } else if (character === '"') {
        inString = true;
      } else if (character === "[" || character === "{") {
        depth++;
        start = depth === 1 ? index + 1 : start;
      } else if (depth === 1 && (character === "," || character === "]")) {
        closed = character === "]";
        yield { text: item + chunk.slice(start, index), isLast: closed };
        [item, start] = ["", index + 1];
      } else if (depth > 1 && (character === "]" || character === "}")) {
        depth--;
      }
    }
    item = withinLimit(item + chunk.slice(start));
  }
  if (!closed) {
    throw new Unreadable("is not valid JSON: it stops before its array ends");
  }
}
