import { helpText } from "../../markdown/help.js";
import { COMMAND_NAMES } from "../../model/command.js";
import { forgetFacts } from "../../store/gate/cached-facts.js";
import { ACCESS_FACTS } from "../access.js";
import type { Scope } from "../scope.js";
import type { Call, Outcome } from "./handler.js";

/** `/proofgate recheck` needs to do little: the comment itself has the subject judged again. */
export function proofgateCommand(scope: Scope, { command }: Call): Outcome {
  switch (command.argument.toLowerCase()) {
    case "":
    case "help":
      return { reply: helpText(COMMAND_NAMES) };
    case "recheck":
      return { effect: (tx) => forgetFacts(tx, scope.repository.id, ACCESS_FACTS) };
    default:
      return { refusal: "It takes `help` or `recheck`." };
  }
}
