import type { Access, AppFacts, InstallationFacts } from "../../model/doctor/facts.js";
import type { Finding } from "../../model/doctor/report.js";
import { failed, ok, unlessAny, warning } from "./finding.js";

const LEVELS = ["read", "write", "admin"];

/** Their names on GitHub's settings page, where those differ from the manifest's. */
const LABELS: Record<string, string> = {
  statuses: "Commit statuses",
  members: "Members (organization)",
  organization_projects: "Projects (organization)",
};

/** What goes without each permission that the gate itself can do without. */
const LOSSES: Record<string, string> = {
  contents: "it can't merge or open pull requests",
  statuses: "GitHub may not offer it as the source of a required check",
  members: "teams can't approve",
  organization_projects: "there is no board",
  merge_queues: "a merge queue gets no check",
};

/** A person's account has none of these to grant. */
const OF_ORGANIZATIONS = ["members", "organization_projects"];

const CORE_EVENTS = ["issue_comment", "issues", "pull_request", "push", "workflow_run"];

/** The App's registration, against its manifest. */
export function accessFindings(app: AppFacts, wanted: Access): Finding[] {
  const page = `${app.settings_url}/permissions`;
  const permissions = lacking(app, wanted).map(([name, level]) => {
    const choice = level === "write" ? "Read and write" : "Read-only";
    const fix = `Set ${LABELS[name] ?? labelOf(name)} to "${choice}" at ${page}, then accept the change on each installation.`;
    const lacks = `The App lacks the permission \`${name}: ${level}\``;
    return isDispensable(name, app)
      ? warning("app.permissions", `${lacks}, so ${LOSSES[name]}.`, fix)
      : failed("app.permissions", `${lacks}.`, fix);
  });
  return [
    ...unlessAny(permissions, ok("app.permissions", "The App has every permission in app.yml.")),
    eventsFinding(unheard(app, wanted), page),
  ];
}

function eventsFinding(events: string[], page: string): Finding {
  if (events.length === 0) {
    return ok("app.events", "The App subscribes to every event in app.yml.");
  }
  return (events.some((event) => CORE_EVENTS.includes(event)) ? failed : warning)(
    "app.events",
    `The App is not told of these events, so it reacts late or never: ${events.join(", ")}.`,
    `Tick them under "Subscribe to events" at ${page}.`,
  );
}

/** What an App asks for later stays off until each installation's owner accepts it. */
export function installationFinding(
  installation: InstallationFacts | null,
  { app, wanted, repository }: { app: AppFacts; wanted: Access; repository: string },
): Finding {
  const id = "app.installed";
  if (installation === null) {
    const fix = `Install it at ${app.url}/installations/new, or correct --repo.`;
    return failed(id, `The App is not installed on ${repository}.`, fix);
  }
  if (installation.suspended) {
    return failed(
      id,
      "The App's installation is suspended.",
      `Unsuspend it at ${installation.url}.`,
    );
  }
  const unasked = lacking(app, wanted).map(([name]) => name);
  const pending = lacking(installation, wanted)
    .map(([name]) => name)
    .filter((name) => !unasked.includes(name))
    .filter((name) => !(installation.personal && OF_ORGANIZATIONS.includes(name)));
  if (pending.length === 0) {
    return ok(id, `The App is installed on ${repository}.`);
  }
  return (pending.every((name) => isDispensable(name, installation)) ? warning : failed)(
    id,
    `The installation has not accepted the App's newer permissions: ${pending.join(", ")}.`,
    `As an owner of the account, review and accept the request at ${installation.url}.`,
  );
}

function lacking({ permissions }: Access, wanted: Access): [name: string, level: string][] {
  return Object.entries(wanted.permissions).filter(
    ([name, level]) => LEVELS.indexOf(permissions[name] ?? "") < LEVELS.indexOf(level),
  );
}

/** `checks: write` subscribes to the check events by itself. */
function unheard({ events, permissions, unsure_events = [] }: AppFacts, wanted: Access): string[] {
  const implied = permissions.checks === "write" ? ["check_run", "check_suite"] : [];
  return wanted.events.filter(
    (event) => ![...events, ...implied, ...unsure_events].includes(event),
  );
}

function isDispensable(name: string, { permissions }: Access): boolean {
  return name === "contents" ? permissions.contents === "read" : name in LOSSES;
}

function labelOf(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}
