import type { Finding } from "../../../model/doctor/report.js";
import { failed, ok, unlessAny, warning } from "../finding.js";
import { actionSteps, conditionsOf, expressionsIn, type Job, type Workflow } from "./read.js";

const KEYED = "fromjson(inputs.plan).keyed";
const APP_ONLY =
  "github.actor == vars.PROOFGATE_ACTOR && github.triggering_actor == vars.PROOFGATE_ACTOR";
const SECRET = /(?<![.\w-])secrets\b(?:\.[\w-]+)?/gi;
const COMMIT_INPUT = /\binputs(?:\.commit\b|\['commit'\])|\binputs\.plan\)\.plan\b/i;

/** A job, with the workflow that it inherits from. */
interface Place {
  id: string;
  path: string;
  workflow: Workflow;
  name: string;
  job: Job;
}

/** What the jobs of the checks' workflow could hand to a pull request's code. */
export function checksExposure(path: string, workflow: Workflow, needsKeys: boolean): Finding[] {
  const id = "workflow.isolated";
  const places = placesIn({ id, path, workflow });
  const exposed = places.filter(runsPullCode);
  const keyed = places.filter((place) => !exposed.includes(place) && callsAction(place));
  const problems = [
    ...exposed.flatMap((place) => [...secretsGiven(place), ...rightsGiven(place)]),
    ...keyed.filter((place) => secretsOf(place).length > 0).flatMap(openToOthers),
  ];
  const fine = "The job that runs pull requests' code has no secrets and can't write.";
  return [
    ...(exposed.length > 0 ? unlessAny(problems, ok(id, fine)) : problems),
    ...(needsKeys ? [keysFinding(path, keyed)] : []),
  ];
}

/** An agent sees model keys, so only the App may start it; and it never holds a token that writes. */
export function agentExposure(path: string, workflow: Workflow): Finding[] {
  const id = "agent_workflow.isolated";
  const places = placesIn({ id, path, workflow }).filter(callsAction);
  const problems = places.flatMap((place) => [...openToOthers(place), ...rightsGiven(place)]);
  const fine = ok(id, "Only the App can start an agent, and the agent's job can't write.");
  return places.length > 0 ? unlessAny(problems, fine) : [];
}

/** Whether some job gives a pull request's commit to the Action. */
export function checksCommit({ env, jobs }: Workflow): boolean {
  return Object.values(jobs).some(
    (job) =>
      actionSteps(job).length > 0 &&
      !conditionsOf(job).some((condition) => [KEYED, "false"].includes(condition)) &&
      expressionsIn([env, job]).some((text) => COMMIT_INPUT.test(text)),
  );
}

function placesIn(file: Omit<Place, "name" | "job">): Place[] {
  return Object.entries(file.workflow.jobs).map(([name, job]) => ({ ...file, name, job }));
}

function callsAction({ job }: Place): boolean {
  return actionSteps(job).length > 0;
}

function runsPullCode(place: Place): boolean {
  const { job, workflow } = place;
  if (conditionsOf(job).includes(KEYED)) {
    return false;
  }
  const expressions = expressionsIn([workflow.env, job]);
  return callsAction(place) || expressions.some((text) => COMMIT_INPUT.test(text));
}

/** The job's own token is left to its permissions. */
function secretsOf({ workflow, job }: Place): string[] {
  const named = expressionsIn([workflow.env, job])
    .flatMap((text) => text.match(SECRET) ?? [])
    .filter((name) => name.toLowerCase() !== "secrets.github_token");
  return [...new Set(job.secrets === "inherit" ? ["secrets: inherit", ...named] : named)];
}

function secretsGiven(place: Place): Finding[] {
  const { id, path, name } = place;
  const secrets = secretsOf(place).join(", ");
  if (secrets === "") {
    return [];
  }
  return [
    failed(
      id,
      `The job \`${name}\` runs pull requests' code, which can read what it is given: ${secrets}.`,
      `In ${path}, move that to the job \`checks-with-keys\`, and mark the endpoints that need it \`needs_keys: true\`. If the job has run with it, replace the secret.`,
    ),
  ];
}

function rightsGiven({ id, path, workflow, name, job }: Place): Finding[] {
  const permissions = job.permissions ?? workflow.permissions;
  const readOnly = `In ${path}, give that job \`permissions: { contents: read }\`.`;
  const findings: Finding[] = [];
  const writes = writesOf(permissions ?? {}).join(", ");
  if (permissions === undefined) {
    const message = `The job \`${name}\` has no \`permissions\`, so it gets the repository's default, which may write.`;
    findings.push(failed(id, message, readOnly));
  } else if (writes !== "") {
    const message = `The job \`${name}\` runs code that nobody has reviewed, with ${writes}.`;
    findings.push(failed(id, message, readOnly));
  }
  if (!["none", "read"].includes(String(job["cache-mode"] ?? workflow["cache-mode"]))) {
    const message = `The job \`${name}\` can write to caches that the default branch's other workflows restore.`;
    const isForEnterpriseServer = actionSteps(job).some(
      (step) => String(step.with?.upload) === "false",
    );
    const fix = isForEnterpriseServer
      ? "Enterprise Server may refuse `cache-mode`, so restore no cache in a workflow that has secrets or publishes."
      : `Add \`cache-mode: none\` at the top level of ${path}.`;
    findings.push(warning(id, message, fix));
  }
  const checkouts = job.steps.filter(({ uses }) => uses?.startsWith("actions/checkout@"));
  if (checkouts.some((step) => String(step.with?.["persist-credentials"]) !== "false")) {
    const fix = `In ${path}, add \`persist-credentials: false\` to each checkout's \`with\`.`;
    findings.push(warning(id, `A checkout in the job \`${name}\` leaves its token on disk.`, fix));
  }
  return findings;
}

function writesOf(permissions: string | Record<string, string>): string[] {
  if (typeof permissions === "string") {
    return permissions === "read-all" ? [] : [`\`${permissions}\``];
  }
  return Object.keys(permissions)
    .filter((scope) => permissions[scope] === "write")
    .map((scope) => `\`${scope}: write\``);
}

/** Whoever can dispatch a workflow writes its plan, and so chooses the commands. */
function openToOthers({ id, path, name, job }: Place): Finding[] {
  const conditions = conditionsOf(job);
  const isAppOnly = ["github.actor", "github.triggering_actor"].every((who) =>
    [`${who}==vars.proofgate_actor`, `vars.proofgate_actor==${who}`].some((test) =>
      conditions.includes(test),
    ),
  );
  if (isAppOnly) {
    return [];
  }
  const message = `Anyone with write access can start the job \`${name}\` with commands of their own, and read its keys.`;
  return [failed(id, message, `In ${path}, make that job's \`if\` require \`${APP_ONLY}\`.`)];
}

function keysFinding(path: string, keyed: Place[]): Finding {
  const id = "workflow.keys";
  const [first] = keyed;
  if (first === undefined) {
    const message = "An endpoint has `needs_keys`, and the workflow has no job for it.";
    return failed(id, message, renewal(path));
  }
  if (keyed.some((place) => secretsOf(place).length > 0)) {
    return ok(id, "The job for `needs_keys` endpoints is given secrets by name.");
  }
  return warning(
    id,
    `An endpoint has \`needs_keys\`, and the job \`${first.name}\` is given no secret.`,
    `In ${path}, add \`env: { NAME: "\${{ secrets.NAME }}" }\` to that job's last step.`,
  );
}

/** `init` keeps a user's edits, the harmful ones too. */
export function renewal(path: string): string {
  return `Move ${path} aside, run \`proofgate init\`, and copy your own steps into the new file.`;
}
