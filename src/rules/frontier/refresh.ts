import { MINUTE_MS } from "../../model/config/duration.js";
import { freshnessMs, type ProjectEndpoint } from "../../model/config/lookup.js";
import { sha256 } from "../../model/digest.js";

export interface Refreshable {
  target: ProjectEndpoint;
  /** When its newest result was made, if it has one. */
  proven_at: string | null;
  running: boolean;
  /** When each run on the tip since then that left no evidence was planned, newest first. */
  losses: readonly string[];
}

/** Evidence is renewed between these shares of its life, each project at a point of its own. */
const EARLIEST_SHARE = 0.7;
const SPREAD = 0.2;
/** When a project is run anyway, what is this old goes along, and saves a run of its own. */
const ALONG_SHARE = 0.5;
const SHORTEST_MS = 5 * MINUTE_MS;
const RETRY_MINUTES = [10, 60, 360];

/** What the clock starts now, and when it next has something to start. */
export function clockRefresh(
  repositoryId: number,
  endpoints: readonly Refreshable[],
  now: string,
): { due: ProjectEndpoint[]; wake_at: string | null } {
  const moment = Date.parse(now);
  const idle = endpoints
    .filter(({ running }) => !running)
    .map((each) => {
      const share = EARLIEST_SHARE + SPREAD * fractionOf(repositoryId, each.target.project_id);
      return { ...each, at: dueAt(each, share), along: dueAt(each, ALONG_SHARE) };
    });
  const started = new Set(idle.filter(({ at }) => at <= moment).map((e) => e.target.project_id));
  const goes = ({ target, along }: (typeof idle)[number]): boolean =>
    started.has(target.project_id) && along <= moment;
  const later = idle.filter((each) => !goes(each)).map(({ at }) => at);
  return {
    due: idle.filter(goes).map(({ target }) => target),
    wake_at: later.length === 0 ? null : new Date(Math.min(...later)).toISOString(),
  };
}

function dueAt({ target, proven_at, losses }: Refreshable, share: number): number {
  const period = Math.max(freshnessMs(target.endpoint) * share, SHORTEST_MS);
  const [lastLoss] = losses;
  if (lastLoss === undefined) {
    return proven_at === null ? 0 : Date.parse(proven_at) + period;
  }
  // Once the retries are spent, it is tried no more often than a healthy one is run.
  const minutes = RETRY_MINUTES[losses.length - 1];
  const longest = Math.max(period, Math.max(...RETRY_MINUTES) * MINUTE_MS);
  return Date.parse(lastLoss) + (minutes === undefined ? longest : minutes * MINUTE_MS);
}

/** Between 0 and 1, and always the same for one project. */
function fractionOf(repositoryId: number, projectId: string): number {
  return Number.parseInt(sha256(`${repositoryId}/${projectId}`).slice(0, 8), 16) / 2 ** 32;
}
