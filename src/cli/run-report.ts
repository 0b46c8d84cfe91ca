import { readFileSync } from "node:fs";
import { relative } from "node:path";
import type { Plan } from "../model/plan.js";
import type { Status } from "../model/status.js";
import { logExcerpt } from "../rules/status/excerpt.js";
import { annotationsOf } from "../rules/status/reports.js";
import { counted, timeSpan } from "../rules/status/wording.js";
import { describeArtifact, describeReports } from "../runner/describe.js";
import type { EndpointOutcome, RunListener } from "../runner/project.js";
import type { RunOutcome } from "../runner/run.js";
import { colour, isColourful, PAINT, print, printable } from "./output.js";

const INDENT = " ".repeat(6);
const SHOWN_ITEMS = 5;
const REDRAW_MS = 250;
const CLEAR_LINE = "\r\x1b[K";

/** Prints each endpoint as it ends. On a terminal, one line shows what is running meanwhile. */
export class TerminalReport implements RunListener {
  private timer: NodeJS.Timeout | undefined;
  private lastLine = "";
  private lastExcerpt = "";

  onStart(step: string): void {
    if (!isColourful(process.stdout)) {
      return;
    }
    const start = performance.now();
    const draw = (): void => {
      const seconds = Math.floor((performance.now() - start) / 1_000);
      const line = printable(`....  ${step}  ${seconds}s  ${this.lastLine}`).replace(/\s/g, " ");
      const width = process.stdout.columns || 80;
      process.stdout.write(CLEAR_LINE + colour.dim(line.slice(0, width - 1)));
    };
    this.clearProgress();
    this.lastLine = "";
    this.timer = setInterval(draw, REDRAW_MS).unref();
    draw();
  }

  onText(text: string): void {
    this.lastLine = /[^\r\n]*$/.exec(text.trimEnd().slice(-200))?.[0].trim() || this.lastLine;
  }

  onEndpoint({ result, observation }: EndpointOutcome, logFile: string): void {
    this.clearProgress();
    const took = observation.ending === "not_started" ? "not run" : timeSpan(result.duration_ms);
    print(`${badge(result.status)}  ${colour.bold(result.endpoint_id)}  ${colour.dim(took)}`);
    for (const { code, message } of result.reasons) {
      print(`${indented(message)} ${colour.dim(`(${code})`)}`);
    }
    const artifacts = observation.artifacts.flatMap(({ entries }) => entries);
    const places = annotationsOf(observation).map(
      ({ path, line, title, message }) => `${path}:${line} ${title}: ${message.split("\n")[0]}`,
    );
    const details = [
      ...describeReports(result),
      ...(result.status === "PASS" ? [] : abridged(places)),
      ...abridged(artifacts.map(describeArtifact)),
    ];
    for (const line of details) {
      print(colour.dim(indented(line)));
    }
    if (result.status === "FAIL") {
      this.printLog(result.command, logExcerpt(readFileSync(logFile, "utf8")));
    }
  }

  private printLog(command: string | null, excerpt: string): void {
    // A failed setup leaves the same log with every endpoint of its project.
    if (command === null || (excerpt !== "" && excerpt === this.lastExcerpt)) {
      return;
    }
    this.lastExcerpt = excerpt;
    for (const line of (excerpt || "(The check printed nothing.)").split("\n")) {
      print(`${INDENT}${colour.dim("│")} ${line}`);
    }
  }

  private clearProgress(): void {
    if (this.timer !== undefined) {
      clearInterval(this.timer);
      this.timer = undefined;
      process.stdout.write(CLEAR_LINE);
    }
  }
}

export function printRunSummary(plan: Plan, outcome: RunOutcome): void {
  const statuses = outcome.endpoints.map(({ result }) => result.status);
  const counts = (["FAIL", "WARN", "PASS"] as const)
    .filter((status) => statuses.includes(status))
    .map((status) => `${statuses.filter((one) => one === status).length} ${status}`);
  print();
  print(`${badge(outcome.status)}  ${counted(statuses.length, "endpoint")}: ${counts.join(", ")}`);
  print(indented(`Evidence, with the logs beside it: ${relative(".", outcome.manifestPath)}`));
  if (outcome.manifest.predicate.dirty) {
    print(indented("The work tree has uncommitted changes, so the evidence is marked dirty."));
  }
  if (plan.pin_commit === null && plan.endpoints.some(({ endpoint }) => endpoint.pin.length > 0)) {
    print(indented("Pinned files ran as they are here. A pull request gets the base branch's."));
  }
}

function badge(status: Status): string {
  return colour.bold(PAINT[status](status));
}

function indented(text: string): string {
  return printable(text).replace(/^/gm, INDENT);
}

function abridged(lines: string[]): string[] {
  const hidden = lines.length - SHOWN_ITEMS;
  return hidden > 0 ? [...lines.slice(0, SHOWN_ITEMS), `and ${hidden} more`] : lines;
}
