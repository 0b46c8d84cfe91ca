import { dump } from "js-yaml";
import { detectToolchains } from "./detect.js";
import { openCheckout } from "./toolchain.js";

const PLACE = /^( *)# Add the steps that install your toolchain here.*\n/gm;

/**
 * GitHub's runner has one Node and one Python, and Go and Rust fetch the versions that a project
 * names. The steps go in once, and from then on are the user's, like any edit.
 */
export function withToolchainSteps(workflow: string, root: string): string {
  return workflow.replace(PLACE, (comment: string, indent: string) => {
    const steps = stepsFor(root);
    return steps.length === 0 ? comment : comment + dump(steps).replace(/^(?=.)/gm, indent);
  });
}

function stepsFor(root: string): object[] {
  try {
    return detectToolchains(openCheckout(root)).flatMap(({ step }) => step ?? []);
  } catch {
    // A project that has its configuration needs no readable package.json to get a workflow.
    return [];
  }
}
