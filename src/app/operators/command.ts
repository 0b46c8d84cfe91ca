import { readRunArguments } from "../../markdown/operators/arguments.js";
import { commandKey } from "../../model/command-record.js";
import type { Call, Outcome } from "../commands/handler.js";
import type { Scope } from "../scope.js";
import type { Place } from "./place.js";
import { prepareOperator } from "./start.js";

/** `/run`, wherever it is given. */
export async function runOperator(scope: Scope, place: Place, call: Call): Promise<Outcome> {
  const { command, post, history } = call;
  const earlier = history.filter(
    (each) => each.post.source === post.source && each.post.id === post.id,
  );
  const asking = {
    requested_by: post.author.login,
    key: `command:${commandKey({ post, position: earlier.length })}`,
  };
  const prepared = await prepareOperator(scope, place, readRunArguments(command), asking);
  return "refusal" in prepared ? prepared : { effect: prepared.effect };
}
