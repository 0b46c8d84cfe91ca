import type { BrakesView } from "../../app/views/agents.js";
import type { AllowedAction } from "../../model/repository-status.js";

export interface Rights {
  /** May pause and resume in this repository. */
  brake: boolean;
  /** May do so for the whole server. */
  server: boolean;
}

/** The calls about a repository's agents that have something to act on. */
export function agentActions(
  repository: string,
  view: BrakesView,
  rights: Rights,
): AllowedAction[] {
  const base = `/api/v1/repos/${repository}`;
  const reading: AllowedAction = {
    ...post("getAgents", "repository", `${base}/agents`),
    method: "GET",
    body: null,
  };
  if (!rights.brake) {
    return [reading];
  }
  const covered = new Set(view.pauses.map(({ covers }) => covers));
  const pausedUnits = view.pauses.flatMap(({ unit }) => unit ?? []);
  const liveUnits = new Set([...view.running, ...view.waiting].map(({ unit }) => unit));
  const mayStart = view.state !== "paused" && view.state !== "off";
  const onUnit = (kind: string, unit: number): AllowedAction =>
    post(`${kind}Unit`, `issue:${unit}`, `${base}/units/${unit}/${kind}`);
  const offers: [boolean, AllowedAction][] = [
    [mayStart, post("pauseRepository", "repository", `${base}/agents/pause`)],
    [
      covered.has("repository") || view.breaker.open !== null,
      post("resumeRepository", "repository", `${base}/agents/resume`),
    ],
    [
      covered.has("everything") && rights.server,
      post("resumeEverything", "server", "/api/v1/agents/resume"),
    ],
  ];
  return [
    ...offers.filter(([applies]) => applies).map(([, action]) => action),
    ...[...liveUnits]
      .filter((unit) => mayStart && !pausedUnits.includes(unit))
      .map((unit) => onUnit("pause", unit)),
    ...pausedUnits.map((unit) => onUnit("resume", unit)),
    reading,
  ];
}

function post(action: string, subject: string, path: string): AllowedAction {
  return { action, subject, method: "POST", path, body: {} };
}
