import { z } from "zod";
import { type JudgedRecord, judgedRecordSchema } from "../model/records/record.js";
import { prose } from "../rules/gate/words.js";
import { pageSchema } from "../web/api/paging.js";
import { serialNumber } from "./numbers.js";
import { colour, EXIT, PAINT, print, printable, printJson } from "./output.js";
import { connectRemote } from "./remote.js";
import { printTable } from "./table.js";

const HEADINGS = ["VERDICT", "ISSUE", "KIND", "WHY", "FOLLOW-UP", "TITLE"];
const WITHHELD = "(about a person: read it on GitHub)";

const optionsSchema = z.object({
  kind: z.string().optional(),
  verdict: z.string().optional(),
  limit: z.string(),
  cursor: z.string().optional(),
});
const listSchema = pageSchema(judgedRecordSchema);

export async function run([typed]: string[], options: Record<string, unknown>): Promise<number> {
  const number = typed === undefined ? null : issueNumber(typed);
  const remote = connectRemote(options);
  const path = `${await remote.repositoryPath()}/records`;
  if (number !== null) {
    const record = await remote.get(`${path}/${number}`, judgedRecordSchema);
    (options.json ? printJson : printRecord)(record);
    return EXIT.ok;
  }
  const { items, next_cursor } = await remote.get(path, listSchema, optionsSchema.parse(options));
  if (options.json) {
    printJson({ records: items, next_cursor });
  } else if (items.length === 0) {
    print(
      "There is no such record. An issue becomes one with a label for a kind under `records:`.",
    );
  } else {
    printTable(HEADINGS, items.map(rowOf));
    if (next_cursor !== null) {
      print(`\nFor older ones, add --cursor ${next_cursor}.`);
    }
  }
  return EXIT.ok;
}

function issueNumber(typed: string): number {
  return serialNumber(typed, `"${prose(typed, 40)}" is no issue number. For a kind, use --kind.`);
}

function rowOf({ verdict, number, kind, reasons, follow_up, title }: JudgedRecord): string[] {
  return [
    PAINT[verdict](verdict),
    `#${number}`,
    printable(kind),
    printable(reasons[0]?.code ?? ""),
    follow_up === null ? "" : printable(`#${follow_up.number} by ${follow_up.due_on}`),
    prose(title ?? WITHHELD, 60),
  ];
}

function printRecord(record: JudgedRecord): void {
  const { verdict, number, title, kind, lane, approved_by, follow_up, reasons } = record;
  print(`${PAINT[verdict](verdict)}  #${number} ${prose(title ?? WITHHELD)}`);
  const standing = [
    `${kind}, in the ${lane} lane: ${record.url}`,
    approved_by.length > 0 && `Approved by ${approved_by.join(", ")}.`,
    follow_up && `Follow-up: #${follow_up.number}, due ${follow_up.due_on}.`,
    record.follow_up_held &&
      "Its follow-up waits for an `/approve` from someone with write access.",
    ...reasons.map(({ message }) => message),
    ...record.gaps.map(({ field, question }) => `  ${field}: ${question}`),
    reasons[0] && `Next: ${reasons[0].next_step}`,
  ];
  print(printable(standing.filter(Boolean).join("\n")));
  for (const { name, value } of record.fields) {
    print(`\n${colour.bold(printable(name))}\n${printable(value)}`);
  }
}
