import type { ProjectEndpoint } from "../../model/config/lookup.js";
import { bullets, value } from "../gate/inline.js";
import { code, codeBlock, text } from "../text.js";

/** The body of a pull request that an operator opens. `notes` are Markdown. */
export function proposalBody(opId: string, paths: string[], notes: string[]): string {
  return [`${code(opId)} proposes these files:`, bullets(paths.map(value), 100), ...notes].join(
    "\n\n",
  );
}

/** What an endpoint's definition tells of how to operate it. The rest is asked of its owner. */
export function runbookDraft(targets: readonly ProjectEndpoint[]): string {
  return `${targets.map(runbookFor).join("\n\n")}\n`;
}

function runbookFor(target: ProjectEndpoint): string {
  const { project_id, prerequisites, endpoint } = target;
  const { endpoint_id, artifacts_expected, timebox_minutes, freshness_policy } = endpoint;
  const signs = [
    ...artifacts_expected.map(({ path }) => `It leaves ${code(path)}.`),
    `It ends within ${timebox_minutes} minutes.`,
    `Its evidence is fresh: ${code(freshness_policy)}.`,
  ];
  return [
    `# Runbook for ${text(endpoint_id)}`,
    `Project ${code(project_id)}, type ${code(endpoint.type)}, severity ${code(endpoint.severity)}.`,
    ...(prerequisites.length > 0 ? ["## Before you start", bullets(prerequisites.map(text))] : []),
    "## Check it",
    howToCheck(target),
    "## When it is healthy",
    bullets(signs),
    "## When it fails",
    [
      "1. Read the log that the frontier links to.",
      `2. On an issue, comment ${code(`/run MinimalReproExtraction ${endpoint_id}`)} to find the commit that broke it.`,
      `3. If this page misled you, comment ${code(`/drift ${endpoint_id}`)}.`,
    ].join("\n"),
    "## Logs, restart and rollback",
    "Its owner has yet to say where the logs are, how to restart it safely, and how to roll back.",
  ].join("\n\n");
}

function howToCheck({ setup, endpoint }: ProjectEndpoint): string {
  const method = endpoint.check_method;
  if (method === null) {
    return "It has no `check_method` yet.";
  }
  if (typeof method === "string") {
    return codeBlock([setup, method].filter(Boolean).join("\n"), "sh");
  }
  if ("http" in method) {
    return `${code(method.http)} must answer with status ${method.status}.`;
  }
  return "manual" in method
    ? `Confirm this, and attest it with \`/evidence\`: ${text(method.manual)}`
    : `The check ${code(method.github_check)} on GitHub must succeed.`;
}
