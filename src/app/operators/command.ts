import { readRunArguments } from "../../markdown/operators/arguments.js";
import { commandKey } from "../../model/command-record.js";
import { orderAgent } from "../agent/command.js";
import type { Call, Outcome } from "../commands/handler.js";
import type { Scope } from "../scope.js";
import type { Place } from "./place.js";
import { prepareOperator, requestAt } from "./start.js";

/** `/run`, wherever it is given. */
export async function runOperator(scope: Scope, place: Place, call: Call): Promise<Outcome> {
  const { command, post, history } = call;
  const written = readRunArguments(command);
  const request = requestAt(place, written);
  if ("operator" in request && request.operator.carried_out_by === "agent") {
    return orderAgent(scope, place, request, call);
  }
  const earlier = history.filter(
    (each) => each.post.source === post.source && each.post.id === post.id,
  );
  const asking = {
    requested_by: post.author.login,
    key: `command:${commandKey({ post, position: earlier.length })}`,
  };
  const prepared = await prepareOperator(scope, place, written, asking);
  return "refusal" in prepared ? prepared : { effect: prepared.effect };
}
