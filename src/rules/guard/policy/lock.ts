import { AGENT_RESULT_PATH } from "../../../model/config/paths.js";
import type { Unit } from "../../../model/unit.js";
import { scopeBreaches } from "../../gate/change/breach.js";

export interface LockedUnit {
  /** 0 for a unit that was read from a file. */
  number: number;
  title: string;
  objective: string | null;
  acceptance: string[];
  next_pointer: string | null;
}

export interface Lock {
  locked_at: string;
  scope: Unit["scope"];
  /** Null when paths alone were locked. */
  unit: LockedUnit | null;
}

export function lockOfUnit(unit: Unit, now: string): Lock {
  const { number, title, objective, next_pointer } = unit;
  const acceptance = unit.acceptance.map(({ text }) => text);
  return {
    locked_at: now,
    scope: unit.scope,
    unit: { number, title, objective, acceptance, next_pointer },
  };
}

export function unitName({ number, title }: LockedUnit): string {
  return number === 0 ? `the unit ${title}` : `unit #${number}`;
}

/** Why a path may not be changed, as words that follow it in a sentence. */
export function lockProblems(
  { scope, unit }: Lock,
  forbidden: readonly string[],
): (path: string) => string | null {
  const breachesOf = scopeBreaches([{ number: unit?.number ?? 0, scope }], forbidden);
  const owner = unit === null ? "the lock" : unitName(unit);
  return (path) => {
    // An agent's result is never committed, so no scope has to name it.
    const [breach] = path === AGENT_RESULT_PATH ? [] : breachesOf(path);
    if (breach?.kind === "forbidden") {
      return `is forbidden by ${breach.unit === null ? "`gate.forbidden`" : owner}`;
    }
    const allowed = [...scope.must, ...scope.may].slice(0, 10).join(", ");
    return breach === undefined ? null : `is outside the scope of ${owner} (${allowed})`;
  };
}

/** What an agent is told as its session starts. */
export function briefOf({ scope, unit }: Lock, forbidden: readonly string[]): string {
  const fields: [string, string[]][] = [
    ["Objective", unit?.objective ? [unit.objective] : []],
    ["Must change", scope.must],
    ["May change", scope.may],
    ["Must not change", [...scope.forbidden, ...forbidden]],
    ["Acceptance", unit?.acceptance ?? []],
    ["Next pointer", unit?.next_pointer ? [unit.next_pointer] : []],
  ];
  const named = unit?.number ? `${unitName(unit)}: ${unit.title}` : unit && unitName(unit);
  return [
    `Proofgate has locked this work tree to ${named ?? "these paths"}. A write outside its scope is refused.`,
    ...fields
      .filter(([, items]) => items.length > 0)
      .map(([name, items]) => [`${name}:`, ...items.map((item) => `- ${item}`)].join("\n")),
    ...(unit === null ? [] : [`Before you stop, ${HAND_OVER}`]),
  ].join("\n\n");
}

const HAND_OVER =
  'run `proofgate run` for evidence, or end with a line that starts "Next pointer:" and says what comes next.';

/** What an agent is told if it leaves with neither evidence nor a next pointer. */
export function reminderOf(unit: LockedUnit, lastMessage: string, hasRun: boolean): string | null {
  const pointsOn = /^[ \t#*_>-]{0,10}(?:next(?:[ _]pointer| steps?)?[*_]{0,2}(?::|$)|\/next\b)/im;
  return hasRun || pointsOn.test(lastMessage)
    ? null
    : `You are leaving ${unitName(unit)} with no evidence and no next pointer. Please ${HAND_OVER}`;
}
