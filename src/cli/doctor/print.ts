import { stripVTControlCharacters } from "node:util";
import type { DoctorReport, Finding } from "../../model/doctor/report.js";
import { colour, print, printable } from "../output.js";

const LABEL_WIDTH = 11;
const NARROWEST = 60;

const LABELS = {
  ok: colour.green("ok"),
  warning: colour.yellow("warning"),
  failed: colour.red("FAILED"),
};

/** A label in the margin, and text that wraps beside it on a terminal. */
export function printEntry(label: string, text: string): void {
  const width = Math.max(process.stdout.columns ?? Infinity, NARROWEST) - LABEL_WIDTH - 3;
  const lines: string[] = [];
  for (const word of printable(text).split(/\s+/)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) {
      lines[lines.length - 1] = `${last} ${word}`;
    } else {
      lines.push(word);
    }
  }
  const padding = " ".repeat(LABEL_WIDTH - stripVTControlCharacters(label).length);
  print(`  ${label}${padding}${lines.join(`\n  ${" ".repeat(LABEL_WIDTH)}`)}`);
}

/** What needs doing comes last, where the eye lands. */
export function printReport({ repository, findings }: DoctorReport): void {
  const having = (status: Finding["status"]): Finding[] =>
    findings.filter((finding) => finding.status === status);
  print(colour.bold(printable(`Proofgate's set-up ${repository ? `for ${repository}` : "here"}`)));
  for (const { message } of having("ok")) {
    printEntry(LABELS.ok, message);
  }
  printGroups(having("unchecked"), colour.cyan("unchecked"), "To check:");
  printGroups(having("warning"), LABELS.warning, "Fix:");
  printGroups(having("failed"), LABELS.failed, "Fix:");

  const counts = [
    [having("failed").length, "failed"],
    [having("warning").length, "to look at"],
    [having("unchecked").length, "not checked"],
    [having("ok").length, "fine"],
  ].filter(([count]) => count !== 0);
  print(`\n${colour.bold(counts.map((count) => count.join(" ")).join(", "))}.`);
}

/** Findings that share a fix show it once. */
function printGroups(findings: Finding[], label: string, lead: string): void {
  for (const fix of new Set(findings.map((finding) => finding.fix))) {
    print();
    for (const { message } of findings.filter((finding) => finding.fix === fix)) {
      printEntry(label, message);
    }
    printEntry("", `${lead} ${fix}`);
  }
}
