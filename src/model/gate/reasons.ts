import { z } from "zod";

interface ReasonDeclaration {
  verdict: "REJECT" | "DEGRADE";
  when: string;
  /** The general advice. A decision carries an exact one where it knows better. */
  next_step: string;
}

/**
 * Every reason that the gate gives, in the order in which to deal with them: what needs a push
 * comes before what a push would undo, so an approval is asked for last.
 */
export const REASONS = {
  secret_in_diff: {
    verdict: "REJECT",
    when: "An added line holds a credential, outside `secrets.allow`.",
    next_step: "Revoke the credential, take it out of the branch's history, and push.",
  },
  config_invalid: {
    verdict: "REJECT",
    when: "The change would break the configuration file.",
    next_step: "Mend the configuration until `proofgate validate` passes, and push.",
  },
  scope_forbidden: {
    verdict: "REJECT",
    when: "A changed path is under `gate.forbidden` or a linked unit's Forbidden.",
    next_step: "Take the forbidden path out of this change, and push.",
  },
  scope_violation: {
    verdict: "REJECT",
    when: "A changed path is outside the scope of the linked units.",
    next_step: "Take the path out of this change, or add it to the unit's May change.",
  },
  rejected: {
    verdict: "REJECT",
    when: "An approver said `/reject`, and has not said `/approve` since, and the change is the same.",
    next_step: "Push a change that meets the objection, or ask its author to comment `/approve`.",
  },
  endpoint_failed: {
    verdict: "REJECT",
    when: "An affected endpoint is FAIL on this commit.",
    next_step: "Mend the failure and push.",
  },
  evidence_invalid: {
    verdict: "REJECT",
    when: "A run's manifest fails verification.",
    next_step: "Comment `/run` for a new run.",
  },
  diff_unknown: {
    verdict: "DEGRADE",
    when: "The changed files can't all be listed or read.",
    next_step: "Split the change into smaller pull requests.",
  },
  branch_behind: {
    verdict: "DEGRADE",
    when: "An endpoint fails whose definition is newer than the branch.",
    next_step: "Update the branch from its base.",
  },
  run_not_authorized: {
    verdict: "DEGRADE",
    when: "The change comes from an outside fork, and no maintainer has let it run.",
    next_step: "Ask a maintainer to read the change and comment `/run`.",
  },
  evidence_missing: {
    verdict: "DEGRADE",
    when: "A run was lost, cancelled or never started.",
    next_step: "Comment `/run` for a new run.",
  },
  evidence_weak: {
    verdict: "DEGRADE",
    when: "An endpoint is WARN for weak evidence, and lacks `allow_warn`.",
    next_step: "Make the check leave meaningful output, and push.",
  },
  evidence_stale: {
    verdict: "DEGRADE",
    when: "The evidence is older than the endpoint's `freshness_policy`.",
    next_step: "Comment `/run`. Any other activity on the pull request also runs it again.",
  },
  unit_missing: {
    verdict: "DEGRADE",
    when: "A work unit is required and none is linked, or a `Unit:` line names something else.",
    next_step:
      "Add `Closes #N` or `Unit: #N` to the description, where N is an issue with a `unit:` label.",
  },
  unit_incomplete: {
    verdict: "DEGRADE",
    when: "A linked unit lacks a required field.",
    next_step: "Edit the unit to answer the question on its card.",
  },
  scope_incomplete: {
    verdict: "DEGRADE",
    when: "The change closes a unit and leaves one of its Must change globs untouched.",
    next_step: "Make the missing change, or link the unit with `Unit: #N` to leave it open.",
  },
  criteria_open: {
    verdict: "DEGRADE",
    when: "The change closes a unit with an acceptance item that is not ticked or not proven.",
    next_step: "Meet the item, or link the unit with `Unit: #N` to leave it open.",
  },
  debug_packet_required: {
    verdict: "DEGRADE",
    when: "The change closes a person's debug packet that is incomplete, or its unit is labelled `mode:contract` and has no complete one.",
    next_step: "Comment `/debug-packet`, and fill in the issue that it opens.",
  },
  rollback_plan_missing: {
    verdict: "DEGRADE",
    when: "The lane asks for a rollback plan, and the description has none.",
    next_step: "Add a `Rollback plan` section to the description that says how to undo the change.",
  },
  mode_evidence_missing: {
    verdict: "DEGRADE",
    when: "The change closes a unit with a `mode:` label, without the evidence that the mode asks for.",
    next_step: "Attest it with `/evidence`, or link the unit with `Unit: #N` to leave it open.",
  },
  changes_requested: {
    verdict: "DEGRADE",
    when: "The latest review by someone with write access requests changes.",
    next_step: "Make the changes, and ask for a new review.",
  },
  threads_unresolved: {
    verdict: "DEGRADE",
    when: "A review conversation is not resolved.",
    next_step: "Answer and resolve the open review conversations.",
  },
  draft: {
    verdict: "DEGRADE",
    when: "The pull request is a draft.",
    next_step: "Mark the pull request as ready for review when it is.",
  },
  evidence_pending: {
    verdict: "DEGRADE",
    when: "A run is under way.",
    next_step: "Wait for the run to finish.",
  },
  dependency_open: {
    verdict: "DEGRADE",
    when: "A linked unit depends on an open issue, or a pull request lower in the stack does not pass.",
    next_step: "Finish what this change depends on.",
  },
  hold: {
    verdict: "DEGRADE",
    when: "Someone said `/hold`.",
    next_step: "Comment `/hold cancel` when the reason for the hold has passed.",
  },
  owner_approval_missing: {
    verdict: "DEGRADE",
    when: "A path needs the approval of its `approvers` or its code owners.",
    next_step: "Ask an owner to review the change and comment `/approve`.",
  },
  approval_lapsed: {
    verdict: "DEGRADE",
    when: "An approval was given, and the change is no longer provably the same.",
    next_step: "Ask the approver to look again and comment `/approve`.",
  },
  approval_missing: {
    verdict: "DEGRADE",
    when: "The change has fewer approvals than its lane needs.",
    next_step: "Ask someone with write access to review the change and comment `/approve`.",
  },
  definition_changed: {
    verdict: "DEGRADE",
    when: "The change adds, edits or removes an endpoint, or edits its pinned files, and is not yet both proven and approved.",
    next_step:
      "Have the new definition pass, and ask a reviewer to read it and comment `/approve`.",
  },
} as const satisfies Record<string, ReasonDeclaration>;

export type ReasonCode = keyof typeof REASONS;

// Object.keys forgets the type of the keys.
export const REASON_CODES = Object.keys(REASONS) as ReasonCode[];

/** `message` and `next_step` are single lines of plain text, with literal values in backticks. */
export const reasonSchema = z.object({
  code: z.enum(REASON_CODES),
  /** What it is about: an endpoint, a path, `#12`, a login. */
  subject: z.string(),
  message: z.string(),
  next_step: z.string(),
});
export type Reason = z.infer<typeof reasonSchema>;
