import type { FieldValues, Gap } from "../../model/field.js";
import { globProblem } from "../../model/glob.js";
import { LIMITS } from "../../model/limits.js";
import { INVISIBLE } from "../../model/typography.js";
import type { Unit } from "../../model/unit.js";
import { isNoAnswer, isPlaceholder } from "../../rules/fields/answers.js";
import { gapIn } from "../../rules/fields/check.js";
import { UNIT_CONTRACT, type UnitKey } from "../../rules/unit/contract.js";
import { LIST_MARKER } from "../source/items.js";
import { CODE_SPAN, type Line, scanLines } from "../source/lines.js";
import { clip } from "../text.js";

const SCOPE_KEYS = ["must", "may", "forbidden"] as const;
const COMMA_OUTSIDE_BRACES = /,(?![^{]{0,1000}\})/;
const NOT_BARE_PATH =
  /[\s`"“”<>]|^['‘•]|\]\(|:\/\/|^~~|^\*\*[^*/]+\*\*$|^(?:all|any|anything|everything)$/i;
/** In `docs\**`, the backslash is no escape of Markdown's: it would have one for each star. */
const WINDOWS_GLOB = /\w\\\*\*/;

/** A line that is no glob is a gap: dropping it would leave the lock wider than was meant. */
export function readScope(values: FieldValues<UnitKey>): { scope: Unit["scope"]; gaps: Gap[] } {
  const scope: Unit["scope"] = { must: [], may: [], forbidden: [] };
  const gaps: Gap[] = [];
  let total = 0;
  for (const key of SCOPE_KEYS) {
    const name = UNIT_CONTRACT.find((field) => field.key === key)?.name ?? key;
    const { globs, unreadable } = readGlobs(values[key] ?? "");
    total += globs.length;
    const problem = unreadable ?? globsProblem(globs, total);
    if (problem === null) {
      scope[key] = globs;
    } else if (globs.length > 0 || unreadable !== null) {
      gaps.push(gapIn(name, problem));
    }
  }
  return { scope, gaps };
}

function readGlobs(value: string): { globs: string[]; unreadable: string | null } {
  const globs: string[] = [];
  for (const line of scanLines(value)) {
    const found = globsOn(line);
    if (found === null) {
      const unreadable = `"${clip(line.text.trim(), 80)}" is not a path or a glob. Which paths are meant? Give one a line, in backticks if it has a space.`;
      return { globs: [], unreadable };
    }
    globs.push(...found);
  }
  return { globs, unreadable: null };
}

function globsOn(line: Line): string[] | null {
  // A lone `*` is a glob here, not an empty bullet.
  const trimmed = line.text.replace(INVISIBLE, "").trim();
  const typed = trimmed === "*" ? trimmed : trimmed.replace(LIST_MARKER, "");
  if (line.kind === "fence" || isNoAnswer(typed) || (line.kind === "code" && /^# /.test(typed))) {
    return [];
  }
  const spans = [...typed.matchAll(CODE_SPAN)].map(([, , content = ""]) => content.trim());
  if (spans.length > 0) {
    return /^(?:[\s,;.]|and)*$/.test(typed.replace(CODE_SPAN, "")) ? spans : null;
  }
  if (!/[/*]/.test(typed) && isPlaceholder(typed)) {
    return null;
  }
  if (WINDOWS_GLOB.test(typed)) {
    return null;
  }
  const bare = typed
    .split(COMMA_OUTSIDE_BRACES)
    .map((glob) => glob.trim().replace(/\\([*_])/g, "$1"))
    .filter((glob) => glob !== "");
  return bare.some((glob) => NOT_BARE_PATH.test(glob)) ? null : bare;
}

function globsProblem(globs: readonly string[], total: number): string | null {
  if (total > LIMITS.unitGlobs) {
    return `A unit may have ${LIMITS.unitGlobs} globs, and this makes ${total}. Which folders cover them?`;
  }
  for (const glob of globs) {
    const problem = globProblem(glob);
    if (problem !== null) {
      return `"${clip(glob, 80)}" ${problem}. Which paths are meant?`;
    }
  }
  return null;
}
