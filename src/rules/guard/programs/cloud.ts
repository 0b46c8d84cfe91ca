import { DOWNLOADED } from "../marks.js";
import type { Invocation, Program } from "../shell/invocation.js";
import { judgeStatements } from "./databases.js";
import { judgeSetting } from "./settings.js";
import { unmodelled } from "./unmodelled.js";

/* Cloud clients, beyond the subcommands that the tables list. */

function client(call: Invocation): void {
  unmodelled(call);
  judgeStatements(call);
  const { operands } = call.parse();
  if (operands[0] === "configure") {
    judgeSetting(call);
  }
  const source = operands.findIndex((word) => /^(?:s3|gs):\/\//.test(word));
  if (source === -1 || !operands.some((word) => word === "cp" || word === "cat")) {
    return;
  }
  const target = operands[source + 1] ?? "-";
  if (target === "-") {
    call.output = DOWNLOADED;
  } else if (!target.includes("://")) {
    call.write([target], DOWNLOADED);
  }
}

/** `heroku run` and its kin run a command beside the live database. */
function platform(call: Invocation): void {
  const { operands, afterDashes } = call.parse({ valued: "-a --app -r --remote -s --service" });
  judgeStatements(call);
  if (operands[0] === "run") {
    const line = (afterDashes ?? operands.slice(1)).join(" ");
    call.output = call.start(["sh", "-c", line]);
  }
}

/** Stands for a saved plan that destroys everything. */
const DESTROYING_PLAN = "a plan to destroy";

function terraform(call: Invocation): void {
  const args = call.parse({ valued: "-out -var -var-file -target", singleDash: true });
  const [action, plan] = args.operands;
  if (action === "plan") {
    call.write(args.values("-out"), args.has("-destroy") ? DESTROYING_PLAN : null);
  } else if (action === "apply" && plan !== undefined && call.contentOf(plan) === DESTROYING_PLAN) {
    call.stop("deletion", "It destroys cloud resources.");
  }
}

export const CLOUD_TOOLS: Record<string, Program> = {
  "aws gcloud gsutil": client,
  "terraform tofu": terraform,
  "heroku railway": platform,
};
