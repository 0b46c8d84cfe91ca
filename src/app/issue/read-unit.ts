import { readUnit } from "../../markdown/unit/read.js";
import type { CommandRecord } from "../../model/command-record.js";
import type { Config } from "../../model/config/schema.js";
import type { IssueFacts } from "../../model/issue.js";
import { hasPeopleLabel } from "../../model/records/labels.js";
import type { Unit } from "../../model/unit.js";
import { inOrderWritten, nextPointerOverride } from "../../rules/commands/standing.js";

/** A unit as its body and its `/next` commands make it. Null when the issue is no unit. */
export function unitOf(
  issue: IssueFacts,
  config: Config | null,
  history: readonly CommandRecord[],
): Unit | null {
  // A unit's words go to the ledger, the board and briefs, where those about people never may.
  if (config?.records && hasPeopleLabel(issue.labels)) {
    return null;
  }
  const written = readUnit(issue, config, { next_pointer: null });
  const next_pointer = written && nextPointerOverride(history, written.next_pointer);
  return next_pointer === null ? written : readUnit(issue, config, { next_pointer });
}

export function attestationsIn(history: readonly CommandRecord[]): CommandRecord[] {
  return inOrderWritten(history).filter(({ command }) => command.name === "evidence");
}
