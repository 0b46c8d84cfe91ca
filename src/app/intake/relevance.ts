import { parseCommands } from "../../markdown/commands.js";
import { AGENT_WORKFLOW_PATH, WORKFLOW_PATH } from "../../model/config/paths.js";
import type { Happening } from "../../model/event.js";
import { NEEDS_INFO_LABEL } from "../../model/field.js";
import { hasLabel } from "../../model/issue.js";
import { PACKET_LABEL } from "../../model/packet.js";
import type { Person } from "../../model/person.js";
import { labelledKinds } from "../../model/records/labels.js";
import { unitTypesOf } from "../../model/unit.js";

/** Pull request actions that change nothing which the gate reads. */
const IDLE_PULL_ACTIONS: ReadonlySet<string> = new Set([
  "assigned",
  "unassigned",
  "labeled",
  "unlabeled",
  "milestoned",
  "demilestoned",
  "locked",
  "review_requested",
  "review_request_removed",
  "auto_merge_enabled",
  "auto_merge_disabled",
  "enqueued",
  "dequeued",
]);

const LIVE_ISSUE_ACTIONS: ReadonlySet<string> = new Set([
  "opened",
  "edited",
  "closed",
  "reopened",
  "labeled",
  "unlabeled",
  "deleted",
  "transferred",
  "unpinned",
  "unlocked",
]);

/** Whether these labels make an issue one that gets a card. */
export function getsCard(labels: readonly string[]): boolean {
  return unitTypesOf(labels).length > 0 || hasLabel(labels, PACKET_LABEL);
}

export function holdsCommand(body: string | null): boolean {
  return body?.includes("/") === true && parseCommands(body).length > 0;
}

export function changesGate(pullAction: string): boolean {
  return !IDLE_PULL_ACTIONS.has(pullAction);
}

/** False for what can be dropped on sight, with no look at the store. */
export function canMatter(happening: Happening, sender: Person | null): boolean {
  switch (happening.kind) {
    case "issue":
      // The App's own label comes back as an event.
      return happening.label === NEEDS_INFO_LABEL && sender?.is_bot
        ? false
        : LIVE_ISSUE_ACTIONS.has(happening.action);
    case "comment":
      return (
        happening.on === "pull" ||
        getsCard(happening.labels) ||
        labelledKinds(happening.labels).length > 0 ||
        holdsCommand(happening.post.body)
      );
    case "push":
      return happening.ref.startsWith("refs/heads/");
    case "run":
      // A first attempt is known to be under way from the moment that it is dispatched.
      return (
        [WORKFLOW_PATH, AGENT_WORKFLOW_PATH].some((path) => happening.path.startsWith(path)) &&
        (happening.action === "completed" || happening.attempt > 1)
      );
    default:
      return true;
  }
}
