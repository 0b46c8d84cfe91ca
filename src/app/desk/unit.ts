import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { readUnit } from "../../markdown/unit/read.js";
import type { Config } from "../../model/config/schema.js";
import type { LinkedUnit } from "../../model/gate/facts.js";
import type { IssueFacts } from "../../model/issue.js";
import { decodeText } from "../../model/text.js";
import { messageOf, UserError } from "../../model/user-error.js";
import { DESK_NUMBER } from "../../rules/gate/desk.js";

/** A unit's Markdown, read as an issue that this change would close. */
export async function readUnitFile(
  file: string,
  config: Config | null,
  now: string,
): Promise<LinkedUnit[]> {
  const body = await readFile(file)
    .then(decodeText)
    .catch((error: unknown) => {
      throw new UserError(
        `Can't read the unit ${file}. Name a Markdown file that holds its fields (${messageOf(error)}).`,
      );
    });
  const issue: IssueFacts = {
    number: DESK_NUMBER,
    url: "",
    title: basename(file),
    body,
    state: "open",
    state_reason: null,
    labels: ["unit:case"],
    author: null,
    created_at: now,
    closed_at: null,
    blocked_by: [],
  };
  const unit = readUnit(issue, config, { next_pointer: null });
  const merged = { paths: [], endpoint_ids: [], tests: [] };
  return unit ? [{ unit, closes: true, open_dependencies: [], merged, attestations: 0 }] : [];
}
