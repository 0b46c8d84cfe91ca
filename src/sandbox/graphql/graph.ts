import type { Scope } from "../hub.js";
import type { Issue, Pull, Repository } from "../state.js";
import type { Node } from "./nodes.js";

/** A scope with the way to the kinds of object that refer to each other, whose files could not. */
export interface Graph extends Scope {
  repository(repo: Repository): Node;
  issue(issue: Issue | Pull): Node;
}
