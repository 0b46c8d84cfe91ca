import type { SecretsPolicy } from "../../model/config/gate.js";
import type { PullThread } from "../../model/thread.js";
import { isCancel } from "../../rules/commands/admit.js";
import type { StoredPost } from "../../store/gate/commands.js";
import { changeAgainst } from "../change/sameness.js";
import { answerCommands } from "../commands/answer.js";
import { handleCommands } from "../commands/handle.js";
import type { Handlers, Outcome } from "../commands/handler.js";
import { proofgateCommand } from "../commands/proofgate.js";
import type { Scope } from "../scope.js";
import { baseNameOf } from "./context.js";

interface ClosedPull {
  pull: PullThread;
  arrived: readonly StoredPost[];
  plans_digest: string;
  secrets: SecretsPolicy;
}

/** What would grant or start something is refused now, so that it can't fire on a reopening. */
export async function answerClosed(scope: Scope, closed: ClosedPull): Promise<void> {
  const { pull, arrived, secrets } = closed;
  const otherwise = `This pull request is ${pull.state}.`;
  const history = await handleCommands(scope, {
    where: "pull",
    number: pull.number,
    author: pull.author,
    posts: [...pull.comments, ...pull.reviews],
    arrived,
    secrets,
    handlers: {
      ...(pull.state === "closed" && objections(scope, closed, otherwise)),
      proofgate: (call) => proofgateCommand(scope, call),
    },
    otherwise,
  });
  await answerCommands(scope, pull, history);
}

/** These still count, or closing a pull request for a moment would shake them off. */
function objections(scope: Scope, { pull, plans_digest }: ClosedPull, refusal: string): Handlers {
  return {
    hold: () => ({}),
    approve: ({ command }): Outcome => (isCancel(command) ? {} : { refusal }),
    reject: async () => {
      const change = await changeAgainst(scope, pull.base, pull.head);
      return { binding: { ...change, base_ref: baseNameOf(pull), plans_digest } };
    },
  };
}
