import { permit, writing } from "../access.js";
import { invalid } from "../errors.js";
import type { Scope } from "../hub.js";
import type { Issue } from "../state.js";
import { announce } from "../webhooks/announce.js";

const MAX_PINS = 3;

export function pin(scope: Scope, issue: Issue): void {
  const { hub, repo, actor } = scope;
  permit(scope, writing("issues"));
  if (repo.pins.some((each) => each.issue === issue)) {
    return;
  }
  if (repo.pins.length >= MAX_PINS) {
    throw invalid("Issue", "pinned", `Maximum ${MAX_PINS} pinned issues per repository`);
  }
  repo.pins.push({ id: hub.nextSmallId(), issue, by: actor.account });
  announce(scope, issue, "pinned");
}

export function unpin(scope: Scope, issue: Issue): void {
  const { repo } = scope;
  permit(scope, writing("issues"));
  if (repo.pins.some((each) => each.issue === issue)) {
    repo.pins = repo.pins.filter((each) => each.issue !== issue);
    announce(scope, issue, "unpinned");
  }
}
