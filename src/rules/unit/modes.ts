import type { Gap } from "../../model/field.js";
import { labelValues } from "../../model/issue.js";
import type { Mode } from "../../model/mode.js";
import type { Unit } from "../../model/unit.js";
import { wordsOf } from "../fields/answers.js";
import { gapIn } from "../fields/check.js";

interface ModeGuide {
  name: Mode;
  keywords: string;
  evidence: string;
  stop_rule: string;
}

/** In the order that breaks a tie between keywords. */
export const MODE_GUIDES: readonly ModeGuide[] = [
  {
    name: "SERVICE",
    keywords:
      "deploy, domain, hosting, apache, systemd, timer, bot, stability, vercel, github pages",
    evidence: "a passing health check, readable logs, a safe restart, a current runbook",
    stop_rule: "If a live change has no bound, stop and run `RunLiveBounded` first.",
  },
  {
    name: "CONTRACT",
    keywords: "api, integration, config, env, keyring, abi, postgres, promptflow",
    evidence:
      "a debug packet with a minimal repro, a verified fix, a regression guard, a note of any trade-off",
    stop_rule: "At a fourth hypothesis, stop: reproduce, then vary one thing.",
  },
  {
    name: "TOOLSMITH",
    keywords: "cli, tool, script, framework, template, schema, setup, playbook",
    evidence:
      "an interface with usage text, a smoke run with known exit codes, one consumer example",
    stop_rule: "If there is nobody to adopt it, write an example, or pause.",
  },
  {
    name: "PIPELINE",
    keywords: "etl, ingest, normalize, backfill, export, jsonl, mdx, csv",
    evidence: "an artifact that passed a content gate, with counts and hashes",
    stop_rule: "If the output can't be verified quickly, go to CONTRACT, or add a gate.",
  },
  {
    name: "GOVERNANCE",
    keywords: "strategy, review, roadmap, triage, prioritize, control tower, standards, wip",
    evidence: "a decision that changes later selection: a cap, a cadence, an archiving",
    stop_rule: "Stop at a plan that constrains nothing.",
  },
  {
    name: "CONTACT",
    keywords: "outreach, lead, linkedin, crm, follow-up, qualification",
    evidence: "touches sent or the queue advanced, the follow-up recorded",
    stop_rule: "If drafting goes on, send, and schedule the follow-up.",
  },
];

/** The label, else the title's keywords, else the project's default, else TOOLSMITH. */
export function chooseMode(
  labels: readonly string[],
  title: string,
  projectDefault: Mode | null,
): Unit["mode"] {
  const named = labelValues(labels, "mode");
  const labelled = MODE_GUIDES.find(({ name }) => named.includes(name.toLowerCase()));
  if (labelled !== undefined) {
    return { name: labelled.name, source: "label" };
  }
  const guessed = guessMode(title);
  if (guessed !== null) {
    return { name: guessed, source: "title" };
  }
  return projectDefault === null
    ? { name: "TOOLSMITH", source: "default" }
    : { name: projectDefault, source: "project" };
}

/** A misspelt label is a gap too: it would otherwise enforce nothing, unnoticed. */
export function modeLabelGaps(labels: readonly string[]): Gap[] {
  const named = labelValues(labels, "mode");
  const known = MODE_GUIDES.map(({ name }) => name.toLowerCase());
  const shown = named.map((name) => `mode:${name}`).join(" and ");
  if (named.length > 1) {
    return [gapIn("Mode", `It has the labels ${shown}. Which one holds? Remove the rest.`)];
  }
  if (named.some((name) => !known.includes(name))) {
    return [gapIn("Mode", `The label ${shown} names no mode. Which of ${known.join(", ")} is it?`)];
  }
  return [];
}

function guessMode(title: string): Mode | null {
  const words = ` ${wordsOf(title)} `;
  let best: { name: Mode | null; hits: number } = { name: null, hits: 0 };
  for (const { name, keywords } of MODE_GUIDES) {
    const hits = keywords.split(", ").filter((word) => words.includes(` ${wordsOf(word)} `)).length;
    if (hits > best.hits) {
      best = { name, hits };
    }
  }
  return best.name;
}
