import { unknownIdReply } from "../../markdown/attest.js";
import { isActive } from "../../model/config/project.js";
import type { Config } from "../../model/config/schema.js";
import type { Unit } from "../../model/unit.js";
import { namedId } from "../../rules/attest/endpoint.js";
import { recordCheckIn } from "../../store/frontier/check-ins.js";
import type { Call, Outcome } from "../commands/handler.js";
import type { Scope } from "../scope.js";

/** `/checkin [project]`: for the project named, else the unit's, else the only one. */
export function checkInCommand(
  scope: Scope,
  { config, unit }: { config: Config | null; unit: Unit | null },
  { command, post }: Call,
): Outcome {
  const active = (config?.projects ?? []).filter(({ state }) => isActive(state));
  const ids = active.map(({ project_id }) => project_id);
  const typed = namedId(command.argument);
  const implied = unit?.project_id ?? (ids.length === 1 ? ids[0] : undefined);
  // One word is a project's name, perhaps mistyped. More are a remark.
  const isRemark = typed === "" || /\s/.test(command.argument);
  const project_id =
    ids.find((id) => id.toLowerCase() === typed) ?? (isRemark ? implied : undefined);
  if (project_id === undefined) {
    return { refusal: unknownIdReply("project", isRemark ? "" : typed, ids) };
  }
  const checkIn = {
    repository_id: scope.repository.id,
    project_id,
    at: post.created_at,
    source: "command",
    key: `${post.source}:${post.id}`,
  };
  return { effect: (tx) => recordCheckIn(tx, checkIn) };
}
