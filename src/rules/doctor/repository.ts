import type { Config } from "../../model/config/schema.js";
import { isUnread, type RepositoryFacts, type Unread } from "../../model/doctor/facts.js";
import type { Finding } from "../../model/doctor/report.js";
import { needsKeys, WORKFLOW_PATHS, type WorkflowArea } from "./files.js";
import { failed, ok, unanswered, unchecked, warning } from "./finding.js";

export const ACTOR_VARIABLE = "PROOFGATE_ACTOR";
export const ACTOR_FINDING = "workflow.actor";

export function standingFindings({ archived, has_issues, url }: RepositoryFacts): Finding[] {
  const findings: Finding[] = [];
  if (archived) {
    const message = "The repository is archived, so the App can write nothing to it.";
    findings.push(failed("repository.writable", message, `Unarchive it at ${url}/settings.`));
  }
  if (!has_issues) {
    const message = "Issues are off, so there are no units, debug packets or pinned issue.";
    findings.push(warning("repository.issues", message, `Tick "Issues" at ${url}/settings.`));
  }
  return findings;
}

/** `state` is null when Actions does not know the file. */
export function enabledFinding(
  area: WorkflowArea,
  state: string | null | Unread,
  { url }: RepositoryFacts,
): Finding {
  const id = `${area}.enabled`;
  const path = WORKFLOW_PATHS[area];
  if (isUnread(state)) {
    return unanswered(id, `The state of ${path}`, state);
  }
  if (state === null) {
    const fix = `Allow Actions at ${url}/settings/actions, then push any change to that file.`;
    return failed(id, `GitHub Actions does not know ${path}.`, fix);
  }
  if (state !== "active") {
    const page = `${url}/actions/workflows/${path.split("/").at(-1)}`;
    const message = `${path} is disabled (${state}), so the App can't start it.`;
    return failed(id, message, `Press "Enable workflow" at ${page}.`);
  }
  return ok(id, `${path} is enabled.`);
}

export function needsActor(config: Config | null): boolean {
  return needsKeys(config) || Boolean(config?.agents);
}

export function actorFinding(
  value: string | null | Unread,
  { login, repository }: { login: string; repository: string },
): Finding {
  if (isUnread(value)) {
    return unchecked(
      ACTOR_FINDING,
      `The variable ${ACTOR_VARIABLE} must be ${login}, and could not be read: ${value.unread}`,
      "The App may not read variables, but you may: set GITHUB_TOKEN to a token of yours (`gh auth token` prints one), and run this again.",
    );
  }
  // Expressions compare text without regard to case.
  if (value?.toLowerCase() === login.toLowerCase()) {
    return ok(ACTOR_FINDING, `The variable ${ACTOR_VARIABLE} names the App.`);
  }
  const found = value === null ? "not set" : `${JSON.stringify(value)}, not ${login}`;
  return failed(
    ACTOR_FINDING,
    `The variable ${ACTOR_VARIABLE} is ${found}, so agents and \`needs_keys\` checks are skipped.`,
    `Run \`gh variable set ${ACTOR_VARIABLE} --body '${login}' --repo ${repository}\`.`,
  );
}

/** `problem` is the App's own account of its last sync: the cause, and then the fix. */
export function boardFinding(notice: { url: string | null; problem: string | null }): Finding {
  const id = "board.synced";
  if (notice.problem !== null) {
    return failed(id, "The board is not being kept up to date.", notice.problem);
  }
  return notice.url === null
    ? unchecked(id, "The App has not synced the board yet.", "Run this again in a minute.")
    : ok(id, `The board's last sync went well: ${notice.url}`);
}

export function parkedFinding(count: number): Finding {
  const id = "jobs.parked";
  return count === 0
    ? ok(id, "No job of this repository has been given up on.")
    : failed(
        id,
        `The App has given up on ${count} of this repository's jobs, after they kept failing.`,
        "`proofgate status` names each one's error. Mend that, then retry it on the dashboard's Operations page.",
      );
}
