import type { ArtifactEntry } from "../model/observation.js";
import type { EndpointResult } from "../model/result.js";
import { counted } from "../rules/status/wording.js";

/** `build (12 files, 48.2 kB)` */
export function describeArtifact({ path, bytes, files, rows }: ArtifactEntry): string {
  const counts = [
    ...(files === null ? [] : [counted(files, "file")]),
    ...(rows === null ? [] : [counted(rows, "row")]),
  ];
  return `${path} (${[...counts, sizeOf(bytes)].join(", ")})`;
}

/** What an endpoint's reports say, a phrase for each kind. */
export function describeReports({ tests, findings, coverage }: EndpointResult): string[] {
  const phrases: string[] = [];
  if (tests !== null) {
    const others = (["failed", "skipped"] as const)
      .filter((kind) => tests[kind] > 0)
      .map((kind) => `${tests[kind]} ${kind}`);
    phrases.push([`${counted(tests.passed, "test")} passed`, ...others].join(", "));
  }
  if (findings !== null) {
    phrases.push(`${counted(findings.errors, "error")}, ${counted(findings.warnings, "warning")}`);
  }
  if (coverage !== null) {
    phrases.push(`${coverage}% of lines covered`);
  }
  return phrases;
}

function sizeOf(bytes: number): string {
  const units = [
    ["GB", 1e9],
    ["MB", 1e6],
    ["kB", 1e3],
  ] as const;
  const unit = units.find(([, size]) => bytes >= size);
  return unit ? `${(bytes / unit[1]).toFixed(1)} ${unit[0]}` : counted(bytes, "byte");
}
