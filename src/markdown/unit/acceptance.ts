import type { Criterion } from "../../model/unit.js";
import { listItems } from "../source/items.js";

const ENDPOINT = /\bendpoint\s?:\s*[`"']?([\w./-]*\w)/i;
/** A name in quotes, in the item's closing brackets, or up to the end of the item. */
const TEST_FORMS = [
  /\btest\s?:\s*`([^`]+)`/i,
  /\btest\s?:\s*"([^"]+)"/i,
  /`test:([^`]+)`/i,
  /\((?:[^()]{0,200}[,;] ?)?test\s?:((?:[^()]|\([^()]*\)){1,500})\)/i,
  /(?:^|\s)test:(.+)$/i,
];

export function readAcceptance(value: string): Criterion[] {
  return listItems(value).map(({ text, ticked }) => ({
    text,
    ticked,
    endpoint_id: ENDPOINT.exec(text)?.[1] ?? null,
    test: testNamed(text),
  }));
}

function testNamed(item: string): string | null {
  const name = TEST_FORMS.map((form) => form.exec(item)?.[1]).find((found) => found !== undefined);
  return name?.split(/[,;] ?endpoint\s?:/i)[0]?.trim() || null;
}
