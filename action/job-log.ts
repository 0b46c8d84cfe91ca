import * as core from "@actions/core";
import { annotationsOf } from "../src/rules/status/reports.js";
import type { EndpointOutcome, RunListener } from "../src/runner/project.js";
import type { RunOutcome } from "../src/runner/run.js";

/** Shows each step's output as it comes, folded, with its result below. */
export class JobLog implements RunListener {
  private inGroup = false;

  onStart(step: string): void {
    this.endGroup();
    core.startGroup(step);
    this.inGroup = true;
  }

  onText(text: string): void {
    core.info(quoted(text));
  }

  onEndpoint({ result }: EndpointOutcome): void {
    this.endGroup();
    core.info(`${result.status} ${result.endpoint_id}`);
    for (const { code, message } of result.reasons) {
      core.info(quoted(`${message} (${code})`));
    }
  }

  private endGroup(): void {
    if (this.inGroup) {
      core.endGroup();
      this.inGroup = false;
    }
  }
}

export function annotate({ endpoints }: RunOutcome): void {
  const annotations = endpoints.flatMap(({ observation }) => annotationsOf(observation));
  for (const { path, line, level, title, message } of annotations) {
    const report = level === "failure" ? core.error : core.warning;
    report(message, { title, file: path, startLine: line });
  }
}

/** The runner obeys `::command::` at the start of a line, and the older `##[command]` anywhere. */
function quoted(text: string): string {
  return text
    .replace(/\r?\n$/, "")
    .split(/\r\n|[\r\n]/)
    .map((line) => `| ${line.replaceAll("##[", "## [")}`)
    .join("\n");
}
