import { interpolateAll, type Scalar } from "../workflow/expressions.js";
import { checkOut } from "./checkout.js";
import { runLocalAction } from "./local-action.js";
import type { StepContext } from "./step-context.js";
import { uploadFolder } from "./upload-artifact.js";

/** Actions that install a toolchain, such as actions/setup-node or pnpm/action-setup. */
const TOOLCHAIN = /^[\w.-]+\/(setup-[\w-]+|action-setup|rust-toolchain)@/;
const CACHE = /^actions\/cache(\/restore|\/save)?@/;

/** A `uses` step. Nothing is ever downloaded. */
export async function runAction(
  uses: string,
  inputs: Record<string, Scalar>,
  context: StepContext,
): Promise<void> {
  if (uses.startsWith("./")) {
    await runLocalAction(uses, interpolateAll(inputs, context.scope), context);
  } else if (uses.startsWith("actions/checkout@")) {
    await checkOut(interpolateAll(inputs, context.scope), context);
  } else if (uses.startsWith("actions/upload-artifact@v3")) {
    uploadFolder(interpolateAll(inputs, context.scope), context);
  } else if (TOOLCHAIN.test(uses)) {
    context.log.write("output", `The sandbox does not run ${uses}: it uses this machine's tools.`);
  } else if (CACHE.test(uses)) {
    context.log.write("output", `The sandbox does not run ${uses}: it has no cache.`);
  } else {
    throw new Error(
      `The sandbox cannot download ${uses}. Use a 'run' step, or copy the action into the repository and use it by its path.`,
    );
  }
}
