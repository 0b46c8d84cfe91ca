import { html } from "hono/html";
import type { EndpointResult } from "../../../model/result.js";
import { counted, timeSpan } from "../../../rules/status/wording.js";
import type { Html } from "../../page.js";
import { type Content, dotted } from "./text.js";

/** What a check measured, on one line. */
export function measures(result: EndpointResult): Content {
  const { duration_ms, exit_code, tests, findings, coverage, failure_class, retried_after } =
    result;
  return dotted(
    timeSpan(duration_ms),
    exit_code !== null && `exit ${exit_code}`,
    tests &&
      `${counted(tests.passed, "test")} passed, ${tests.failed} failed, ${tests.skipped} skipped`,
    findings && `${counted(findings.errors, "error")}, ${counted(findings.warnings, "warning")}`,
    coverage !== null && `${coverage}% covered`,
    failure_class && failure_class !== "unknown" && `class ${failure_class}`,
    retried_after && `tried again after ${retried_after}`,
  );
}

export function logBlock(excerpt: string | null): Html | null {
  return excerpt ? html`<pre><samp>${excerpt}</samp></pre>` : null;
}
