import type { Violation } from "../../../model/agent/attempt.js";
import { compileGlobs } from "../../../model/glob.js";
import { LIMITS, megabytes } from "../../../model/limits.js";
import { type Breach, scopeBreaches } from "../../gate/change/breach.js";
import { quote, sentence } from "../../gate/words.js";
import type { EditFacts, HandbackFacts } from "./facts.js";
import { isProtectedPath, isUnsafePath, leavesTree } from "./paths.js";

const SUBMODULE = "160000";
const LINK = "120000";

export const TOO_LARGE_CHANGE = `The change is over the limit of ${LIMITS.agentFiles.toLocaleString("en")} files or ${megabytes(LIMITS.agentBytes)}.`;

const WITHHELD = {
  too_many_files: "too_large",
  too_large: "too_large",
  holds_key: "secret_in_diff",
  unsupported: "change_unknown",
} as const;

/** Every reason for which a change may not be committed. */
export function violationsOf(facts: HandbackFacts): Violation[] {
  const whole = faultOfWhole(facts);
  if (whole !== null) {
    return [{ ...whole, path: null }];
  }
  const breachesOf = scopeBreaches([facts.unit], facts.forbidden);
  const maySpill = compileGlobs(facts.secrets_allow);
  return (facts.edits ?? []).flatMap((edit) => {
    const { path } = edit;
    const fault = faultOfEdit(edit) ?? faultOfScope(path, breachesOf(path)[0]);
    const secrets = edit.secrets.filter(({ line }) => line === 0 || !maySpill(path));
    return [...(fault ? [fault] : []), ...secrets.map((found) => secretIn(path, found))].map(
      (each) => ({ ...each, path }),
    );
  });
}

type Fault = Omit<Violation, "path">;

function faultOfWhole({ ending, problem, withheld, edits }: HandbackFacts): Fault | null {
  if (ending === "unguarded") {
    return { code: "unguarded", message: sentence(problem ?? "The agent ran without the guard") };
  }
  if (withheld !== null) {
    return { code: WITHHELD[withheld.code], message: sentence(withheld.message) };
  }
  if (edits === null) {
    const message =
      "GitHub can't list every file of this repository, so the change can't be checked.";
    return { code: "change_unknown", message };
  }
  const written = edits.filter(({ new_mode }) => new_mode !== null);
  const bytes = written.reduce((sum, edit) => sum + edit.bytes, 0);
  const files = Math.max(written.length, edits.length - written.length);
  if (files > LIMITS.agentFiles || bytes > LIMITS.agentBytes) {
    return { code: "too_large", message: TOO_LARGE_CHANGE };
  }
  return null;
}

function faultOfEdit({ path, old_mode, new_mode, link_target, collides }: EditFacts): Fault | null {
  const name = quote(path);
  if (isUnsafePath(path)) {
    return { code: "unsafe_path", message: `${name} is not a path that a commit may hold.` };
  }
  if (isProtectedPath(path, new_mode === LINK)) {
    const message = `${name} is part of the workflows, the gate's configuration or the guard's settings, which no agent may change.`;
    return { code: "protected_path", message };
  }
  if (old_mode === SUBMODULE || new_mode === SUBMODULE) {
    return { code: "submodule", message: `${name} is a submodule, which no agent may change.` };
  }
  if (new_mode === LINK && leavesTree(path, link_target ?? "")) {
    const message = `${name} is a link to ${quote(link_target ?? "")}, which may lead out of the tree.`;
    return { code: "link_leaves_tree", message };
  }
  if (collides || (old_mode === null && new_mode === null)) {
    const message = `The change to ${name} does not fit the commit that the agent started from.`;
    return { code: "change_unknown", message };
  }
  return null;
}

function faultOfScope(path: string, breach: Breach | undefined): Fault | null {
  if (breach === undefined) {
    return null;
  }
  if (breach.kind === "outside") {
    return { code: "scope_violation", message: `${quote(path)} is outside the unit's scope.` };
  }
  const source = breach.unit === null ? "`gate.forbidden`" : "the unit";
  return { code: "scope_forbidden", message: `${quote(path)} is forbidden by ${source}.` };
}

function secretIn(path: string, { line, rule }: EditFacts["secrets"][number]): Fault {
  const place = line === 0 ? "The name" : `Line ${line}`;
  return {
    code: "secret_in_diff",
    message: `${place} of ${quote(path)} holds a credential (${quote(rule)}).`,
  };
}
