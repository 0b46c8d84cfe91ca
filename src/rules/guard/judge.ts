import type { SecretsPolicy } from "../../model/config/gate.js";
import { compileGlobs } from "../../model/glob.js";
import { findSecrets } from "../../model/secrets.js";
import type { BuiltInRule, Effect, Finding, Surroundings } from "./effects.js";
import { isKnown, SECRET, shown } from "./marks.js";
import { locate, type Place } from "./paths/locate.js";
import { isProtected } from "./paths/protected.js";
import { isSecret } from "./paths/secret.js";
import { baseName, hasWildcard } from "./paths/spelling.js";
import { isLogin, isPersonal, isStream, isSystem } from "./paths/system.js";
import { couldName } from "./paths/wildcards.js";

export interface Limits {
  secrets: SecretsPolicy;
  /** With a lock on: why a path of the work tree may not be changed, or null when it may. */
  lockProblem: ((path: string) => string | null) | null;
}

type Of<Kind extends Effect["kind"]> = Extract<Effect, { kind: Kind }>;

/** Folders that are made again by a build, wherever they are. */
const REBUILT =
  /^(?:node_modules|dist|build|target|coverage|out|__pycache__|\.(?:next|cache|venv|pytest_cache|turbo))$/;
/** What `.git` holds besides history: locks, hooks, and the leavings of an unfinished command. */
const NOT_HISTORY = /\.lock$|^\.git\/(?:hooks\b|rebase-|sequencer|gc\.log|[A-Z_]+(?:MSG|_HEAD)$)/;
const WILDCARDS_ALONE = /^\.?(?:\[[!^]\.\]|\?)*\*+(?:\/\*+)*$/;
/** In documents and examples, a credential's shape that is filled with these is no credential. */
const ILLUSTRATION = /\.(?:mdx?|rst)$|example|sample|template/i;
const PLACEHOLDER = /EXAMPLE|x{8}|X{8}|0{8}/g;

/** The built-in rules that one effect breaks. */
export function findingsOf(effect: Effect, surroundings: Surroundings, limits: Limits): Finding[] {
  if (effect.kind === "finding") {
    return [effect.finding];
  }
  if (isStream(effect.path)) {
    return [];
  }
  const at = (follow: boolean): Place => locate(effect.path, surroundings, follow);
  switch (effect.kind) {
    case "read":
      return readFindings(effect, [at(false), at(true)], limits);
    case "write":
      return [
        ...writeFindings(effect, at(true), limits),
        // What is written at a folder's own name is a whole folder.
        ...changeFindings(at(true), true, limits),
      ];
    case "alter":
      return [
        ...alterFindings(effect, at(false)),
        ...changeFindings(at(false), effect.recursive, limits),
      ];
    case "delete":
      return [
        ...deleteFindings(effect, at(false)),
        ...changeFindings(at(false), effect.recursive, limits),
      ];
  }
}

function deny(rule: BuiltInRule, what: string): Finding[] {
  return [{ rule, verdict: "deny", what }];
}

function nameOf({ inTree, inHome, path }: Place): string {
  const short = inTree || (inTree === null && inHome !== null ? `~/${inHome}` : path);
  return `\`${shown(short)}\``;
}

function isExempt({ inTree }: Place, { secrets }: Limits): boolean {
  return inTree !== null && secrets.allow.length > 0 && compileGlobs(secrets.allow)(inTree);
}

/** A link is judged by both its ends. */
function readFindings({ recursive }: Of<"read">, ends: Place[], limits: Limits): Finding[] {
  const secret = ends.find((place) => isSecret(place, recursive) && !isExempt(place, limits));
  return secret
    ? deny("secrets", `It reads or copies ${nameOf(secret)}, which holds credentials.`)
    : [];
}

function writeFindings({ content, appends }: Of<"write">, place: Place, limits: Limits): Finding[] {
  if (isSystem(place) || (isPersonal(place) && !appends)) {
    return deny("deletion", `It overwrites ${nameOf(place)}, which this machine rests on.`);
  }
  if (isLogin(place)) {
    return deny("secrets", `It changes the credentials in ${nameOf(place)}.`);
  }
  if (content === null || isExempt(place, limits)) {
    return [];
  }
  const judged = ILLUSTRATION.test(baseName(place.path))
    ? content.replace(PLACEHOLDER, " ")
    : content;
  const [found] = findSecrets(judged, limits.secrets);
  if (found === undefined && !content.includes(SECRET)) {
    return [];
  }
  return deny(
    "secrets",
    `It writes a credential (${found?.rule ?? "a variable's value"}) into ${nameOf(place)}.`,
  );
}

function alterFindings({ recursive }: Of<"alter">, place: Place): Finding[] {
  const isSweeping =
    place.zone === "outside" && recursive && place.inHome?.startsWith(".ssh") !== true;
  if (isSystem(place) || isSweeping || place.path === "/") {
    return deny("deletion", `It moves or alters ${nameOf(place)}, outside the work tree.`);
  }
  return place.inTree === ".git" && recursive ? deny("deletion", "It moves or alters `.git`.") : [];
}

function deleteFindings({ recursive }: Of<"delete">, place: Place): Finding[] {
  const { zone, path, inTree } = place;
  if (zone === "unknown") {
    const what = `It deletes ${nameOf(place)}, and where that is can't be told.`;
    return recursive && !REBUILT.test(baseName(path))
      ? [{ rule: "deletion", verdict: "ask", what }]
      : [];
  }
  if (zone === "temp") {
    const isAllOfIt = /^(?:\/private)?(?:\/var)?\/tmp\/\*+$/.test(path);
    return isAllOfIt
      ? deny("deletion", "It empties the temporary folder, which others use too.")
      : [];
  }
  if (zone === "outside" || inTree === null) {
    const matters = isSystem(place) || isPersonal(place) || isSecret(place, true);
    const isMany = recursive || hasWildcard(path) || !isKnown(path);
    return isMany || matters
      ? deny("deletion", `It deletes ${nameOf(place)}, outside the work tree.`)
      : [];
  }
  if (recursive && (inTree === "" || WILDCARDS_ALONE.test(inTree))) {
    return deny("deletion", "It deletes the whole work tree.");
  }
  const [top = ""] = inTree.split("/");
  const isHistory =
    couldName(top, ".git") && !NOT_HISTORY.test(inTree) && (recursive || top !== inTree);
  return isHistory
    ? deny("deletion", `It deletes ${nameOf(place)}, and the repository's history with it.`)
    : [];
}

/** What holds for any change to a path. */
function changeFindings(place: Place, whole: boolean, { lockProblem }: Limits): Finding[] {
  if (isProtected(place, whole)) {
    return deny(
      "self-protection",
      `It changes ${nameOf(place)}, which is part of what checks this work.`,
    );
  }
  if (lockProblem === null || place.zone === "temp") {
    return [];
  }
  if (place.zone === "unknown") {
    const what = `It changes ${nameOf(place)}, and whether that is in scope can't be told.`;
    return [{ rule: "scope", verdict: "ask", what }];
  }
  const problem = place.inTree === null ? "is outside the work tree" : lockProblem(place.inTree);
  return problem === null ? [] : deny("scope", `${nameOf(place)} ${problem}.`);
}
