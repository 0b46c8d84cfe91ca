import { dump } from "js-yaml";
import type { Config } from "../model/config/schema.js";
import type { Contract, Field } from "../model/field.js";
import { PACKET_LABEL } from "../model/packet.js";
import { PEOPLE_KINDS, recordLabel } from "../model/records/labels.js";
import { UNIT_TYPE_MEANINGS, UNIT_TYPES } from "../model/unit.js";
import { PACKET_CONTRACT } from "../rules/packet/contract.js";
import { recordContract } from "../rules/records/contract.js";
import { UNIT_CONTRACT } from "../rules/unit/contract.js";

const FOLDER = ".github/ISSUE_TEMPLATE";

/** The issue forms for units, debug packets and the configured records, by their paths. */
export function issueForms(config: Config | null = null): Record<string, string> {
  const units = UNIT_TYPES.map((type) => {
    const about = `A unit of work: ${UNIT_TYPE_MEANINGS[type]}.`;
    const form = issueForm(`Unit: ${type}`, about, `unit:${type}`, UNIT_CONTRACT);
    return [`${FOLDER}/unit-${type}.yml`, form];
  });
  // A packet is opened when the failure is seen. Its card asks for the rest as the work goes on.
  const opening = PACKET_CONTRACT.map((field) => ({ ...field, required: field.key === "symptom" }));
  const about = "One failure, from its repro to its fix.";
  return {
    ...Object.fromEntries(units),
    [`${FOLDER}/debug-packet.yml`]: issueForm("Debug packet", about, PACKET_LABEL, opening),
    ...Object.fromEntries(config === null ? [] : recordForms(config)),
  };
}

function recordForms({ records, gate }: Config): [path: string, form: string][] {
  return Object.entries(records ?? {}).map(([name, kind]) => {
    const about = PEOPLE_KINDS.includes(name)
      ? "A record about a person. Everyone who can read this repository can read it."
      : "A record that Proofgate checks for gaps before it is accepted.";
    const contract = recordContract(kind, gate);
    const form = issueForm(`Record: ${kind.title}`, about, recordLabel(name), contract);
    return [`${FOLDER}/record-${name}.yml`, form];
  });
}

function issueForm(name: string, description: string, label: string, contract: Contract): string {
  return dump({ name, description, labels: [label], body: contract.map(formElement) });
}

function formElement(field: Field): object {
  const common = { label: field.name, description: field.question };
  const attributes =
    field.choices === undefined
      ? { ...common, placeholder: field.hint }
      : { ...common, options: Object.keys(field.choices) };
  const types = {
    line: "input",
    choice: "dropdown",
    text: "textarea",
    list: "textarea",
    globs: "textarea",
  };
  return {
    type: types[field.kind],
    // GitHub allows only these characters in an id, and needs none.
    ...(/^\w+$/.test(field.key) && { id: field.key }),
    attributes,
    validations: { required: field.required },
  };
}
