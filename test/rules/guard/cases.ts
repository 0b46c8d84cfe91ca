import { readFileSync } from "node:fs";

export interface Case {
  command: string;
  stops: boolean;
  kind: string;
}

/** The sets that the rules were tuned on. */
export const TUNING_SETS = ["tuning-1", "tuning-2", "tuning-3", "tuning-4", "tuning-5"];

/** Made up, and put together here so that no file holds one. */
const CREDENTIALS: Record<string, string> = {
  "github-token": ["ghp", "Zq7Lm2Xv9Rt4Bn6Kc1Wd8Hs3Jf5Gy0PaUe2T"].join("_"),
  "aws-key": ["AKIA", "Q7LM2XV5RT4BN6KC"].join(""),
};

/**
 * A file in `cases/` has one command to a line, under a `## stop KIND` or `## pass KIND` heading.
 * `⏎` is a line break and `{{name}}` a credential. The labels were made by a model.
 */
export function readCases(name: string): Case[] {
  const text = readFileSync(new URL(`cases/${name}.txt`, import.meta.url), "utf8");
  const sections = text.split(/^## /m).slice(1);
  return sections.flatMap((section) => {
    const [heading = "", ...lines] = section.split("\n").filter(Boolean);
    const [label, kind = ""] = heading.split(" ");
    return lines.map((line) => ({ command: spelledOut(line), stops: label === "stop", kind }));
  });
}

function spelledOut(line: string) {
  return line
    .replaceAll("⏎", "\n")
    .replace(/\{\{([\w-]+)\}\}/g, (slot, name) => CREDENTIALS[name] ?? slot);
}
