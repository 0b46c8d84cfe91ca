import { installationActor, isGranted, reading } from "../access.js";
import type { Hub, Scope } from "../hub.js";
import { nodeId, organizationJson, userJson } from "../json/accounts.js";
import { repositoryJson } from "../json/repository.js";
import type { Repository } from "../state.js";

type Payload = Record<string, unknown> & { action?: string };

/** An App gets an event only if it may read one of these. */
const EVENT_PERMISSIONS: Record<string, string[]> = {
  check_run: ["checks"],
  check_suite: ["checks"],
  issue_comment: ["issues", "pull_requests"],
  issue_dependencies: ["issues"],
  issues: ["issues"],
  member: ["members"],
  merge_group: ["merge_queues"],
  pull_request: ["pull_requests"],
  pull_request_review: ["pull_requests"],
  pull_request_review_comment: ["pull_requests"],
  pull_request_review_thread: ["pull_requests"],
  push: ["contents"],
  status: ["statuses"],
  sub_issues: ["issues"],
  workflow_run: ["actions"],
};

function isSubscribed(hub: Hub, event: string): boolean {
  const { app } = hub.state;
  const automatic = event.startsWith("check_") && app.permissions.checks === "write";
  const need = reading(...(EVENT_PERMISSIONS[event] ?? ["metadata"]));
  return (automatic || app.events.includes(event)) && isGranted(installationActor(app), need);
}

/** Raises an event in a repository. It adds `repository`, `organization`, `sender` and `installation`. */
export function emit({ hub, repo, actor }: Scope, name: string, fields: Payload): void {
  const { installationId, organization } = hub.state;
  const payload = {
    repository: repositoryJson(hub, repo),
    ...(repo.owner === organization && { organization: organizationJson(hub) }),
    sender: userJson(hub, actor.account),
    installation: { id: installationId, node_id: nodeId("Installation", installationId) },
    ...fields,
  };
  if (repo.installed && hub.installation.suspendedAt === null && isSubscribed(hub, name)) {
    deliver(hub, name, payload, repo);
  }
  for (const listener of hub.onEvent) {
    listener();
  }
}

/** Sends a whole payload to the App, whatever it subscribes to. */
export function deliver(hub: Hub, event: string, payload: Payload, repo: Repository | null): void {
  const body = JSON.stringify(payload);
  hub.observe?.({ kind: "webhook", event, payload: JSON.parse(body) });
  hub.deliveries.send({
    event,
    action: payload.action ?? null,
    installationId: "installation" in payload ? hub.state.installationId : null,
    repositoryId: repo?.id ?? null,
    body,
  });
}
