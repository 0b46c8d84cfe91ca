import type { GatePolicy } from "../../model/config/gate.js";
import {
  type AppFacts,
  type BranchRules,
  isUnread,
  type RepositoryFacts,
  type Requirement,
} from "../../model/doctor/facts.js";
import type { Finding } from "../../model/doctor/report.js";
import { checkName } from "../gate/check.js";
import { failed, ok, unanswered, warning } from "./finding.js";

const REQUIRED = "check.required";
const BOUND = "check.bound";

interface Setting {
  app: AppFacts;
  repository: RepositoryFacts;
  gate: GatePolicy;
}

/** Whether GitHub really holds a merge into the default branch for this App's check. */
export function requiredCheckFindings(rules: BranchRules, setting: Setting): Finding[] {
  return [...gateCheckFindings(rules, setting), ...shadowCheckFindings(rules, setting)];
}

/** Whoever required the shadow's check by mistake is locked out when shadow mode ends. */
function shadowCheckFindings(rules: BranchRules, { repository, gate }: Setting): Finding[] {
  const { default_branch: branch, url } = repository;
  const name = checkName(branch, branch, { ...gate, shadow: true });
  const isClassic = named(rules.classic, name).length > 0;
  if (!isClassic && named(rules.rulesets, name).length === 0) {
    return [];
  }
  const harm = gate.shadow
    ? "so shadow mode holds merges back"
    : "which the App no longer posts, so nothing can merge";
  const fix = `Stop requiring it at ${url}/settings/${isClassic ? "branches" : "rules"}.`;
  return [failed("check.shadow", `${branch} requires \`${name}\`, ${harm}.`, fix)];
}

function named(found: BranchRules["rulesets"], name: string): Requirement[] {
  return Array.isArray(found) ? found.filter((requirement) => requirement.name === name) : [];
}

function gateCheckFindings(rules: BranchRules, setting: Setting): Finding[] {
  const { app, repository, gate } = setting;
  const { default_branch: branch, url } = repository;
  const name = checkName(branch, branch, { ...gate, shadow: false });
  const requirements = [...named(rules.rulesets, name), ...named(rules.classic, name)];
  const page = `${url}/settings/${named(rules.classic, name).length > 0 ? "branches" : "rules"}`;
  const unread = [rules.rulesets, rules.classic].find(isUnread);

  if (gate.shadow) {
    return [shadowFinding(requirements.length > 0, name, page)];
  }
  if (requirements.length === 0) {
    return unread
      ? [unanswered(REQUIRED, `The rules of ${branch}`, unread)]
      : [unrequired(rules, name, setting)];
  }
  const required = ok(REQUIRED, `${branch} requires the check \`${name}\`.`);
  const choose = `At ${page}, set the source of \`${name}\` to ${titleOf(app)}.`;
  const other = requirements.find(({ app_id }) => app_id !== null && app_id !== app.id);
  if (other) {
    const message = `\`${name}\` must come from another App (id ${other.app_id}, and this one is ${app.id}), so this one's verdict does not count.`;
    return [required, failed(BOUND, message, choose)];
  }
  if (requirements.some(({ app_id }) => app_id === app.id)) {
    return [required, ok(BOUND, `Only this App can pass \`${name}\`.`)];
  }
  const open = `\`${name}\` is accepted from any source, so anyone with write access can post a pass.`;
  return [
    required,
    unread ? unanswered(BOUND, `The rules of ${branch}`, unread) : failed(BOUND, open, choose),
  ];
}

function shadowFinding(isRequired: boolean, name: string, page: string): Finding {
  if (isRequired) {
    const message = `\`${name}\` is required, and in shadow mode the App never posts it, so nothing can merge.`;
    return failed(REQUIRED, message, `Remove \`gate.shadow\`, or stop requiring it at ${page}.`);
  }
  const fix = `When you trust its verdicts, remove \`gate.shadow\` and require \`${name}\` at ${page}.`;
  return warning(REQUIRED, "The gate is in shadow mode: it reports, and holds nothing back.", fix);
}

function unrequired(rules: BranchRules, name: string, { app, repository }: Setting): Finding {
  const message = `${repository.default_branch} does not require the check \`${name}\`, so a pull request merges whatever the gate says.`;
  return failed(
    REQUIRED,
    message,
    rules.rulesets === "unavailable"
      ? "GitHub's free plan has no required checks on a private repository. Make it public, or upgrade the plan."
      : `At ${repository.url}/settings/rules, add an Active branch ruleset for the default branch. Tick "Require status checks to pass", add \`${name}\`, and choose ${titleOf(app)} as its source.`,
  );
}

function titleOf({ login }: AppFacts): string {
  return `the App ${login.replace("[bot]", "")}`;
}
