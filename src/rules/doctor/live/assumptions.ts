import { WORKFLOW_PATH } from "../../../model/config/paths.js";
import type { Answer, Assumption, Observations } from "../../../model/doctor/live.js";
import { runIdOf } from "../../../model/plan.js";

const PUSH_TOLERANCE_MS = 3_000;

type Verdict = Pick<Assumption, "status" | "detail">;

interface Row {
  id: string;
  assumption: string;
  /** Undefined when the trial did not come so far. */
  judge(seen: Observations): Verdict | undefined;
}

/** What the App relies on, and GitHub's documentation leaves open. */
const ROWS: Row[] = [
  {
    id: "check_pinned",
    assumption: "A ruleset can require the check from this App alone.",
    judge: ({ ruleset }) => ruleset && pinning(ruleset),
  },
  {
    id: "failure_blocks",
    assumption: "A failed check blocks the merge.",
    judge: (seen) => blocking(seen, seen.merges.failing),
  },
  {
    id: "status_cannot_pass",
    assumption: "A person's commit status of the same name does not lift a failed check.",
    judge: (seen) => blocking(seen, seen.merges.with_status),
  },
  {
    id: "waiting_blocks",
    assumption: "A check that ended as action_required blocks the merge.",
    judge: (seen) => blocking(seen, seen.merges.unapproved ?? seen.merges.withdrawn),
  },
  {
    id: "newest_run_decides",
    assumption: "A newer check run of the same name replaces a pass, and blocks the merge.",
    judge: (seen) => blocking(seen, seen.merges.withdrawn),
  },
  {
    id: "stale_merge_refused",
    assumption: "A merge that names an earlier head is refused with 409.",
    judge: ({ merges: { stale } }) =>
      stale && (otherCause(stale) ?? verdict(stale.status === 409, said(stale))),
  },
  {
    id: "pass_allows",
    assumption: "A newer pass replaces a check that had not passed, and allows the merge.",
    judge: (seen) => {
      const { allowed } = seen.merges;
      return (
        allowed &&
        (unprotected(seen) ?? otherCause(allowed) ?? verdict(allowed.status === 200, said(allowed)))
      );
    },
  },
  {
    id: "workflow_starts",
    assumption: "GitHub accepts the workflow, with its `cache-mode` key.",
    judge: ({ run }) =>
      run &&
      verdict(
        run.found.conclusion !== "startup_failure",
        `The run ended as ${run.found.conclusion}.`,
      ),
  },
  {
    id: "run_actor",
    assumption: "A run that the App dispatches has the App as its actor.",
    judge: ({ run }) => {
      const actor = run?.found.actor;
      const isApp = actor?.is_bot === true && actor.login === run?.app_login;
      return run && verdict(isApp, `Its actor was ${actor?.login ?? "nobody"}.`);
    },
  },
  {
    id: "run_identity",
    assumption: "A run shows its `run-name`, its workflow's path and the default branch.",
    judge: ({ run }) => run && identity(run),
  },
  {
    id: "artifact_digest",
    assumption: "An artifact's digest is the SHA-256 of the bytes that are downloaded.",
    judge: ({ artifact }) => artifact && digest(artifact),
  },
  {
    id: "push_dated",
    assumption: "The activity list has each push, dated within three seconds.",
    judge: ({ push }) => push && dating(push),
  },
  {
    id: "dispatch_refusals",
    assumption:
      "A dispatch is refused with 422 for a wrong input or ref, and 404 for a wrong workflow.",
    judge: ({ bad_dispatches }) => bad_dispatches && refusals(bad_dispatches),
  },
  {
    id: "issue_pinned",
    assumption: "The App's permissions are enough to pin an issue.",
    judge: ({ has_pinned }) => {
      if (has_pinned === undefined) {
        return undefined;
      }
      return has_pinned
        ? verdict(true, "An issue of the App's is pinned.")
        : notTried("The App has pinned none here, and may have had no cause to.");
    },
  },
  outOfReach(
    "comment_through_app",
    "A comment written through another App carries `performed_via_github_app`.",
    "It needs a second App.",
  ),
  outOfReach(
    "merge_queue",
    "A merge queue lists a group's commit and members by the time that its webhook comes.",
    "It needs a merge queue.",
  ),
  outOfReach(
    "stacks",
    "A stack is judged by the rules of its base.",
    "It needs stacked pull requests.",
  ),
  outOfReach(
    "board_created",
    "The App's permissions are enough to create and link a board.",
    "Set `board: true`, and `proofgate doctor` tells.",
  ),
];

export function judgeAssumptions(seen: Observations): Assumption[] {
  return ROWS.map(({ id, assumption, judge }) => {
    const { status, detail } = judge(seen) ?? notTried("The trial did not come to it.");
    return { id, status, assumption, detail };
  });
}

export function isProtected({ ruleset }: Observations): boolean {
  return ruleset?.answer.status === 201;
}

function outOfReach(id: string, assumption: string, why: string): Row {
  return { id, assumption, judge: () => notTried(why) };
}

function verdict(held: boolean, detail: string): Verdict {
  return { status: held ? "held" : "broken", detail };
}

function notTried(detail: string): Verdict {
  return { status: "not_tried", detail };
}

function said({ status, message }: Answer): string {
  return `GitHub answered ${status}${message === "" ? "." : `: ${message}`}`;
}

function unprotected(seen: Observations): Verdict | undefined {
  return seen.ruleset && !isProtected(seen) ? notTried("No ruleset could be made.") : undefined;
}

function pinning({ answer, app_id, sources }: NonNullable<Observations["ruleset"]>): Verdict {
  if (answer.status === 201) {
    const named = sources.map((id) => (id === null ? "any source" : `App ${id}`)).join(", ");
    return verdict(
      sources.includes(app_id),
      `The branch's rules then named ${named || "no check"}.`,
    );
  }
  return answer.status === 422
    ? verdict(false, said(answer))
    : notTried(`It needs an admin, and a plan that has rulesets. ${said(answer)}`);
}

/** A refusal by some other rule, or for want of a right, proves nothing about the check. */
function otherCause(answer: Answer): Verdict | undefined {
  const { status, message } = answer;
  const isTelling = status === 405 ? /status check/i.test(message) : [200, 409].includes(status);
  return isTelling
    ? undefined
    : notTried(`The merge was refused for another cause. ${said(answer)}`);
}

function blocking(seen: Observations, answer: Answer | undefined): Verdict | undefined {
  if (answer === undefined) {
    return unprotected(seen);
  }
  if (answer.status === 200) {
    return verdict(false, "GitHub merged the pull request.");
  }
  return (
    otherCause(answer) ??
    (answer.status === 405 ? verdict(true, said(answer)) : notTried(said(answer)))
  );
}

function identity({ found, default_branch }: NonNullable<Observations["run"]>): Verdict {
  const held =
    runIdOf(found.name) !== null &&
    found.path.split("@")[0] === WORKFLOW_PATH &&
    found.branch === default_branch;
  return verdict(held, `It was "${found.name}", from ${found.path} on ${found.branch}.`);
}

function digest({ stated, downloaded }: NonNullable<Observations["artifact"]>): Verdict {
  if (stated === null) {
    return notTried("GitHub stated no digest.");
  }
  const detail = `GitHub stated ${stated}, and the bytes gave ${downloaded}.`;
  return stated === downloaded ? verdict(true, `Both were ${stated}.`) : verdict(false, detail);
}

function dating({ made_at, listed_at }: NonNullable<Observations["push"]>): Verdict {
  if (listed_at === null) {
    return verdict(false, "The push was still not listed after its run had ended.");
  }
  const gapMs = Math.abs(Date.parse(listed_at) - Date.parse(made_at));
  return verdict(gapMs <= PUSH_TOLERANCE_MS, `The two dates were ${gapMs / 1000} s apart.`);
}

function refusals({ input, ref, workflow }: NonNullable<Observations["bad_dispatches"]>): Verdict {
  const barred = [input, ref, workflow].find(({ status }) => status === 403 || status >= 500);
  if (barred) {
    return notTried(said(barred));
  }
  const held = input.status === 422 && ref.status === 422 && workflow.status === 404;
  return verdict(held, `GitHub answered ${input.status}, ${ref.status} and ${workflow.status}.`);
}
