import { pausedReply, resumedReply } from "../../markdown/brakes/replies.js";
import { readSwitchCommand } from "../../rules/brakes/command.js";
import { pausesOf } from "../../store/brakes/pauses.js";
import type { Call, Handlers, Outcome } from "../commands/handler.js";
import type { Scope } from "../scope.js";
import { type Order, throwSwitch } from "./switch.js";

/** `units` are those that the thread is about. With none, the commands are for the repository. */
export function brakeHandlers(scope: Scope, units: readonly number[]): Handlers {
  return {
    pause: (call) => switchCommand(scope, "pause", units, call),
    resume: (call) => switchCommand(scope, "resume", units, call),
  };
}

async function switchCommand(
  scope: Scope,
  kind: Order["kind"],
  about: readonly number[],
  { command, post }: Call,
): Promise<Outcome> {
  const { repository } = scope;
  const { units, reason } = readSwitchCommand(kind, command.argument, about);
  const order = { kind, by: post.author.login, reason, now: scope.now() };
  const others = (await pausesOf(scope.db, repository.id)).filter(({ covers }) =>
    units === null ? covers !== "repository" : covers !== "unit",
  );
  return {
    reply: kind === "pause" ? pausedReply(units) : resumedReply(units, others),
    async effect(tx) {
      for (const unit of units ?? [null]) {
        await throwSwitch(tx, { repository, unit }, order);
      }
    },
  };
}
