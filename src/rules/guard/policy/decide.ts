import { findSecrets } from "../../../model/secrets.js";
import { isAmong } from "../arguments.js";
import type { Reading, ToolCall } from "../calls/call.js";
import { readCall } from "../calls/read.js";
import { BUILT_IN_RULES, type Finding, type Part, type Surroundings } from "../effects.js";
import { findingsOf, type Limits } from "../judge.js";
import { shown } from "../marks.js";
import { GIT_VALUED } from "../programs/git.js";
import { type Cover, coversOf } from "./allowance.js";
import { type Lock, lockProblems } from "./lock.js";
import { matchesCommand, matchesEnds, matchesTool } from "./match.js";
import type { Policy } from "./policy.js";
import type { Rule } from "./rule.js";

/** From the strongest. `abstain` is no opinion. */
const VERDICTS = ["deny", "ask", "allow", "abstain"] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Ruling {
  verdict: Verdict;
  rule: string | null;
  reason: string | null;
}

export interface Decision extends Ruling {
  /** The line of shell that was judged. */
  command: string | null;
  parts: (Ruling & { text: string })[];
}

export interface Grounds {
  policy: Policy;
  lock: Lock | null;
  where: Surroundings;
}

export const NO_OPINION: Ruling = { verdict: "abstain", rule: null, reason: null };
export const UNMATCHED = "unmatched";

export function decide(call: ToolCall, { policy, lock, where }: Grounds): Decision {
  const reading = readCall(call, where);
  const limits: Limits = {
    secrets: policy.secrets,
    lockProblem: lock && lockProblems(lock, policy.forbidden),
  };
  const covers = coversOf(policy.allow, call, reading, where);
  const parts = reading.parts.map((part, index) => {
    const objections = [
      ...part.effects.flatMap((effect) => findingsOf(effect, where, limits)).map(builtIn),
      ...usersRulings(policy, (rule) => matchesPart(rule, part, where)),
    ];
    const ruling = strongest([...objections, allowedBy(covers.parts[index] ?? null)]);
    return { text: textOf(part), ...ruling };
  });

  const objection = strongest([
    ...parts.filter(({ verdict }) => verdict === "deny" || verdict === "ask"),
    ...usersRulings(policy, (rule) => matchesWhole(rule, call, reading)),
    ...policy.problems.map((problem): Ruling => {
      return { verdict: "ask", rule: "configuration", reason: problem };
    }),
  ]);
  const isCovered = parts.every(({ verdict }) => verdict === "allow");
  const cover = covers.whole ?? covers.parts.find((each) => each !== "free") ?? null;
  const otherwise = isCovered && cover !== null ? allowedBy(cover) : unmatched(policy);
  const { verdict, rule, reason } = objection.verdict === "abstain" ? otherwise : objection;
  return {
    verdict,
    rule,
    reason,
    command: reading.command,
    parts: parts.filter(({ text }) => text !== ""),
  };
}

export function decidePrompt(prompt: string, { secrets }: Policy): Ruling {
  const [found] = findSecrets(prompt, secrets);
  if (found === undefined) {
    return NO_OPINION;
  }
  const reason = `The prompt holds a credential (${found.rule}). Take it out, and name the variable that holds it instead.`;
  return { verdict: "deny", rule: "secrets", reason };
}

/** The first of the strongest. */
export function strongest(rulings: readonly Ruling[]): Ruling {
  const verdict = VERDICTS.find((each) => rulings.some((ruling) => ruling.verdict === each));
  return rulings.find((ruling) => ruling.verdict === verdict) ?? NO_OPINION;
}

function builtIn({ rule, verdict, what }: Finding): Ruling {
  return { verdict, rule, reason: `${what} ${BUILT_IN_RULES[rule]}` };
}

function usersRulings(policy: Policy, matches: (rule: Rule) => boolean): Ruling[] {
  return (["deny", "ask"] as const).flatMap((verdict) => {
    const rule = policy[verdict].find(matches);
    if (rule === undefined) {
      return [];
    }
    const reason =
      verdict === "deny"
        ? `A rule in ${rule.source} denies it. ${rule.reason ?? "Do the job another way, or ask a person."}`
        : `A rule in ${rule.source} asks for a person's word first. ${rule.reason ?? ""}`.trim();
    return [{ verdict, rule: rule.text, reason }];
  });
}

function allowedBy(cover: Cover): Ruling {
  if (cover === null) {
    return NO_OPINION;
  }
  return cover === "free"
    ? { verdict: "allow", rule: null, reason: null }
    : {
        verdict: "allow",
        rule: cover.text,
        reason: `A rule in ${cover.source} allows it.`,
      };
}

function unmatched(policy: Policy): Ruling {
  const reason = `No rule covers it, and \`guard.unmatched\` is \`${policy.unmatched}\`. Use an allowed command, or ask a person to add a rule.`;
  return policy.unmatched === "abstain"
    ? NO_OPINION
    : { verdict: policy.unmatched, rule: UNMATCHED, reason };
}

function matchesPart(rule: Rule, { words, effects }: Part, where: Surroundings): boolean {
  return (
    spellingsOf(words).some((spelling) => matchesCommand(rule, spelling)) ||
    effects.some((effect) => matchesEnds(rule, effect, where).includes(true))
  );
}

/** A rule that spans commands, such as `Bash(curl * | sh)`, can match no single part. */
function matchesWhole(rule: Rule, call: ToolCall, reading: Reading): boolean {
  const spans =
    rule.regex === null ? /[|;&<>]/.test(rule.pattern ?? "") : /\\\||&&|>/.test(rule.regex);
  return (
    matchesTool(rule, call, reading) ||
    (spans && reading.command !== null && matchesCommand(rule, reading.command))
  );
}

/** A command as typed, and without the options that come before its subcommand. */
function spellingsOf(words: readonly string[]): string[] {
  const [name, ...rest] = words;
  if (name === undefined) {
    return [];
  }
  while (rest[0]?.startsWith("-")) {
    rest.splice(0, name === "git" && isAmong(rest[0], GIT_VALUED) ? 2 : 1);
  }
  const isPlain = rest.length === words.length - 1 || rest.length === 0;
  return (isPlain ? [words] : [words, [name, ...rest]]).map((each) => each.join(" "));
}

function textOf({ words, effects }: Part): string {
  const described = effects.map((effect) =>
    effect.kind === "finding" ? "(the call as a whole)" : `${effect.kind} ${effect.path}`,
  );
  return shown(words.length > 0 ? words.join(" ") : [...new Set(described)].join(", "));
}
