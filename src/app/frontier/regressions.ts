import { unless } from "../../github/errors.js";
import { findRevert, type MergedPull, readMergedPull } from "../../github/read/revert.js";
import { createComment, editComment } from "../../github/write/comments.js";
import { openRevert } from "../../github/write/revert.js";
import {
  REGRESSION_MARKER,
  type Regression,
  type Revert,
  regressionNotice,
  revertBody,
} from "../../markdown/frontier/regression.js";
import type { Frontier } from "../../model/frontier.js";
import { findAdvance } from "../../store/frontier/landings.js";
import { keepNoticed, noticedEndpoints } from "../../store/frontier/regressions.js";
import type { Scope } from "../scope.js";

/** Among more merges than this, a notice on each would be noise. */
const MOST_SUSPECTS = 5;

/** Tells each pull request whose merge turned an endpoint from PASS to FAIL, once. */
export async function announceRegressions(
  scope: Scope,
  frontier: Frontier,
  openReverts: boolean,
): Promise<void> {
  const all = frontier.projects.flatMap(({ endpoints }) => endpoints);
  for (const commit of new Set(all.flatMap(({ broken_by }) => broken_by?.commit ?? []))) {
    const endpoints = all.filter(({ broken_by }) => broken_by?.commit === commit);
    const landings = (await findAdvance(scope.db, scope.repository.id, commit))?.landings ?? [];
    if (landings.length > MOST_SUSPECTS) {
      continue;
    }
    for (const pull of landings.flatMap((landing) => landing.pull ?? [])) {
      const others = landings.filter((landing) => landing.pull !== pull);
      await announce(scope, { pull, commit, endpoints, others }, openReverts);
    }
  }
}

async function announce(scope: Scope, regression: Regression, openReverts: boolean): Promise<void> {
  const { db, api, repository } = scope;
  const told = await noticedEndpoints(db, repository.id, regression.pull);
  const ids = regression.endpoints.map(({ endpoint_id }) => endpoint_id);
  if (ids.every((id) => told.includes(id))) {
    return;
  }
  const pull = await readMergedPull(api, regression.pull);
  if (pull !== null) {
    const mayRevert = openReverts && regression.others.length === 0;
    const revert = mayRevert ? await revertOnce(scope, pull, regression) : null;
    const body = regressionNotice(regression, revert);
    const notice = pull.comments.find((each) => each.ours && each.body.endsWith(REGRESSION_MARKER));
    if (notice !== undefined) {
      await editComment(api, notice.id, body);
    } else if (told.length === 0) {
      // A locked conversation takes no comment.
      await unless([403], createComment(api, pull.number, body));
    }
  }
  await keepNoticed(db, repository.id, regression.pull, [...new Set([...told, ...ids])]);
}

async function revertOnce(scope: Scope, pull: MergedPull, regression: Regression): Promise<Revert> {
  const number = await findRevert(scope.api, pull);
  if (number !== null) {
    return { number };
  }
  return pull.is_tip ? openRevert(scope.api, pull.node_id, revertBody(regression)) : "overtaken";
}
