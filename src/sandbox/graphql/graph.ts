import type { Hub, Scope } from "../hub.js";
import type { Actor, Issue, Pull, Repository } from "../state.js";
import type { Node } from "./nodes.js";

/** Whoever asks, with the way into any repository. */
export interface Viewer {
  hub: Hub;
  actor: Actor;
  within(repo: Repository): Graph;
}

/** A scope with the way to the kinds of object that refer to each other, whose files could not. */
export interface Graph extends Scope, Viewer {
  repository(repo: Repository): Node;
  issue(issue: Issue | Pull): Node;
}
