import type { ProjectRecord } from "../../model/frontier.js";
import { WORST_FIRST } from "../../model/status.js";
import { counted } from "../status/wording.js";

const VERBS = { FAIL: ["fails", "fail"], WARN: ["warns", "warn"], PASS: ["passes", "pass"] };

/** As in `1 project fails, 2 warn, 5 pass`. */
export function tally(projects: readonly ProjectRecord[]): string {
  return WORST_FIRST.map((status) => ({
    verbs: VERBS[status],
    count: projects.filter(({ derived_status }) => derived_status === status).length,
  }))
    .filter(({ count }) => count > 0)
    .map(({ verbs, count }, index) => {
      const subject = index === 0 ? counted(count, "project") : count;
      return `${subject} ${verbs[count === 1 ? 0 : 1]}`;
    })
    .join(", ");
}
