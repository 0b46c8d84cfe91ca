import { describeConfigError } from "../../model/config/error.js";
import { CONFIG_PATHS } from "../../model/config/paths.js";
import type { FileFacts } from "../../model/doctor/facts.js";
import type { Finding } from "../../model/doctor/report.js";
import { failed, ok, unchecked, warning } from "./finding.js";

const ERRORS_SHOWN = 5;

export const RUN_INIT = "Run `proofgate init`, then commit and push to the default branch.";

export function configFindings({ config: result, where }: FileFacts): Finding[] {
  if (result === null) {
    return [failed("config.present", `There is no ${CONFIG_PATHS[0]} ${where}.`, RUN_INIT)];
  }
  if (!result.valid) {
    const fix = "Mend that line. `proofgate validate` lists every mistake.";
    return result.errors
      .slice(0, ERRORS_SHOWN)
      .map((error) => failed("config.valid", describeConfigError(error), fix));
  }
  const findings = [ok("config.valid", `The configuration ${where} is valid.`)];
  for (const note of result.advice) {
    const message = describeConfigError(note);
    findings.push(
      note.path === "_extends"
        ? unchecked("config.extends", message, "Run this through the server, which reads it.")
        : warning("config.advice", message, "Do as that says, unless it is what you mean."),
    );
  }
  return findings;
}
