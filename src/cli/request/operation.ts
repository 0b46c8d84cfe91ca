import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { z } from "zod";
import type { Operation } from "../../model/requests/operation.js";
import { decodeText } from "../../model/text.js";
import { messageOf, UserError } from "../../model/user-error.js";
import type { Asked } from "../../rules/requests/admit.js";
import { readAsked } from "../../rules/requests/read.js";
import { serialNumber } from "../numbers.js";

const given = z.string().optional();
const optionsSchema = z.object({
  on: given,
  body: given,
  bodyFile: given,
  labels: given,
  method: given,
  head: given,
  reason: given,
});

const TYPES = new Map<string, Operation["type"]>([
  ["comment", "comment"],
  ["label", "label"],
  ["issue", "open_issue"],
  ["run", "run_operator"],
  ["close", "close_pull"],
  ["merge", "merge_pull"],
]);

/** What a command line asks for. An option that its type does not take is refused, not dropped. */
export async function askedBy(
  [word = "", ...values]: string[],
  options: Record<string, unknown>,
): Promise<Asked> {
  const { on, body, bodyFile, labels, ...rest } = optionsSchema.parse(options);
  if (body !== undefined && bodyFile !== undefined) {
    throw new UserError("Give --body or --body-file, not both.");
  }
  const type = typeNamed(word);
  const fromOptions = defined({
    ...rest,
    number: on === undefined ? undefined : wholeNumber(on, "--on"),
    body: bodyFile === undefined ? body : await readText(bodyFile),
    labels: labels?.split(","),
  });
  const fromValues = values.length === 0 ? {} : fieldsOf(type, values);
  const twice = Object.keys(fromValues).find((field) => field in fromOptions);
  if (twice !== undefined) {
    throw new UserError(`The ${twice} is given twice: as a value and as an option.`);
  }
  const asked = readAsked({ type, ...fromOptions, ...fromValues });
  if ("refusal" in asked) {
    throw new UserError(`${asked.refusal} See \`proofgate request --help\`.`);
  }
  return asked;
}

export function wholeNumber(written: unknown, name: string): number {
  return serialNumber(written, `${name} must be a whole number above 0, such as 12.`);
}

/** By its short name, or by the name that it has in JSON. */
function typeNamed(word: string): Operation["type"] {
  const name = word.toLowerCase().replaceAll("-", "_");
  const type = TYPES.get(name) ?? [...TYPES.values()].find((each) => each === name);
  if (type === undefined) {
    throw new UserError(
      `"${word}" is no type of request. The types are ${[...TYPES.keys()].join(", ")}.`,
    );
  }
  return type;
}

function fieldsOf(type: Operation["type"], values: string[]): Record<string, unknown> {
  switch (type) {
    case "comment":
      return { body: values.join(" ") };
    case "label":
      return { labels: values };
    case "open_issue":
      return { title: values.join(" ") };
    case "run_operator":
      return runFields(values);
    default:
      return { number: wholeNumber(values.join(" "), "The pull request") };
  }
}

function runFields(values: string[]): Record<string, unknown> {
  const [operator, target, extra] = values.filter((value) => !value.includes("="));
  if (extra !== undefined) {
    throw new UserError(`"${extra}" is one word too many. Give an input as NAME=VALUE.`);
  }
  const inputs = values
    .filter((value) => value.includes("="))
    .map((value) => [value.slice(0, value.indexOf("=")), value.slice(value.indexOf("=") + 1)]);
  return { operator, target, inputs: Object.fromEntries(inputs) };
}

async function readText(file: string): Promise<string> {
  try {
    return decodeText(await (file === "-" ? buffer(process.stdin) : readFile(file)));
  } catch (error) {
    throw new UserError(`Can't read ${file}: ${messageOf(error)}`);
  }
}

function defined(fields: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}
