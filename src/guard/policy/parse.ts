import { describeConfigError } from "../../model/config/error.js";
import { parseConfig } from "../../model/config/parse.js";
import { readYaml } from "../../model/config/read/yaml.js";
import { decodeText } from "../../model/text.js";
import type { FilePolicy } from "../../rules/guard/policy/policy.js";

const ERRORS_SHOWN = 3;

export type ParsedFile = { policy: FilePolicy; problem: null } | { policy: null; problem: string };

/** It brings in the schema and the YAML parser, so the bin loads it only when a file has changed. */
export function parsePolicyFile(source: Uint8Array, file: string): ParsedFile {
  const result = parseConfig(source, { file });
  if (!result.valid) {
    const errors = result.errors.slice(0, ERRORS_SHOWN).map(describeConfigError).join(" ");
    const problem = `The configuration is not valid. ${errors} A person must mend it; \`proofgate validate\` lists every mistake.`;
    return { policy: null, problem };
  }
  const { guard, secrets, gate } = result.config;
  const { tree } = readYaml(decodeText(source).replace(/\r\n?/g, "\n"), file);
  const section = tree?.kind === "mapping" ? tree.entries.get("guard") : undefined;
  const statesMode = section?.kind === "mapping" && section.entries.has("mode");
  return { policy: { file, guard, statesMode, secrets, forbidden: gate.forbidden }, problem: null };
}
