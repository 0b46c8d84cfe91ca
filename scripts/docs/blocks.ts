import { COMMANDS, type CommandSpec } from "../../src/model/command.js";
import { REASONS } from "../../src/model/gate/reasons.js";
import { STATUS_ROWS } from "../../src/model/status.js";
import { apiRoutes } from "./api.js";
import { cliCommands } from "./cli.js";
import { configurationKeys } from "./configuration.js";
import { code, table } from "./table.js";

/**
 * Reference text that comes from the code. A page asks for a block with two lines,
 * `<!-- generated: NAME -->` and `<!-- /generated -->`, and `npm run docs` fills in between.
 */
export const BLOCKS: Record<string, () => string> = {
  "configuration-keys": configurationKeys,
  "cli-commands": cliCommands,
  "api-routes": apiRoutes,
  "comment-commands": commentCommands,
  "gate-reasons": gateReasons,
  "status-rows": statusRows,
};

function commentCommands(): string {
  const places = { pull: "pull request", issue: "issue" };
  const rows = Object.values(COMMANDS).map(({ usage, who, where, does }) => [
    usage.map(code).join(", "),
    whoMay(who),
    where.map((place) => places[place]).join(", "),
    does,
  ]);
  return table(["Command", "Who", "Where", "What it does"], rows);
}

function whoMay({ role, author }: CommandSpec["who"]): string {
  if (role === "none") {
    return "anyone";
  }
  return author ? `${role}, or the author` : role;
}

function gateReasons(): string {
  const rows = Object.entries(REASONS).map(([name, { verdict, when, next_step }]) => [
    code(name),
    verdict,
    when,
    next_step,
  ]);
  return table(["Code", "Verdict", "When", "Next step"], rows);
}

function statusRows(): string {
  const holds = { always: "yes", unless_allow_warn: "unless `allow_warn`", never: "no" };
  const rows = Object.entries(STATUS_ROWS).map(([name, row]) => [
    code(name),
    row.status,
    holds[row.holds_merge],
  ]);
  return table(["Code", "Status", "Holds a merge"], rows);
}
