import type { ProjectEndpoint } from "../../model/config/lookup.js";
import type { Evidence } from "../../model/evidence.js";
import type { OpRun } from "../../model/op-run.js";
import { subjectName } from "../../model/subject.js";
import { workOn } from "../../store/gate/links.js";
import { packetsNumbered } from "../../store/gate/packets.js";
import { openPulls } from "../../store/gate/pulls.js";
import { historyOf } from "../packets/draft.js";
import { DEFAULT_BRANCH } from "../runs/plan.js";
import { type Scope, threadIn } from "../scope.js";

export function subjectOf(thread: OpRun["thread"]): string {
  return thread === null ? DEFAULT_BRANCH : subjectName({ ...thread, id: String(thread.number) });
}

/**
 * The subjects whose failure a thread may be about, the likeliest first. For an issue: where it came
 * from if it is a debug packet, its open pull requests, and the default branch.
 */
export async function suspectSubjects(scope: Scope, thread: OpRun["thread"]): Promise<string[]> {
  if (thread?.kind !== "issue") {
    return [subjectOf(thread)];
  }
  const { db, repository } = scope;
  const packets = await packetsNumbered(db, repository.id, [thread.number]);
  const open = new Set((await openPulls(db, repository.id)).map(({ number }) => number));
  const pulls = (await workOn(db, threadIn(scope, thread.number)))
    .filter(({ source }) => open.has(source))
    .map(({ source }) => `pull:${source}`);
  return [
    ...new Set([...packets.map(({ subject }) => subject), ...pulls.reverse(), DEFAULT_BRANCH]),
  ];
}

export interface Failing {
  target: ProjectEndpoint;
  subject: string;
  /** Where it last failed. */
  commit: string;
  history: Evidence[];
}

/** The likeliest of these endpoints to be the failure that a thread is about. */
export async function failingFor(
  scope: Scope,
  thread: OpRun["thread"],
  targets: readonly ProjectEndpoint[],
): Promise<Failing | null> {
  for (const subject of await suspectSubjects(scope, thread)) {
    for (const target of targets) {
      const history = await historyOf(scope, { target, subject, base: null });
      const [latest] = history;
      if (latest?.result?.status === "FAIL") {
        return { target, subject, commit: latest.commit, history };
      }
    }
  }
  return null;
}

/** The endpoint that was named, else those of the project. */
export function endpointsInQuestion(
  endpoints: readonly ProjectEndpoint[],
  { endpoint_id, project_id }: Pick<OpRun, "endpoint_id" | "project_id">,
): ProjectEndpoint[] {
  return endpoints.filter((each) =>
    endpoint_id === null
      ? each.project_id === (project_id ?? each.project_id)
      : each.endpoint.endpoint_id === endpoint_id,
  );
}
