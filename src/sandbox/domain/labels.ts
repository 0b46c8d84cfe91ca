import { permit, sameName, writing } from "../access.js";
import { invalid } from "../errors.js";
import type { Scope } from "../hub.js";
import { labelJson } from "../json/issues.js";
import type { Issue, Label, Pull, Repository } from "../state.js";
import { announce } from "../webhooks/announce.js";
import { recordEvent, writingOn } from "./posts.js";

const MAX_NAME_CHARACTERS = 50;

export function findLabel(repo: Repository, name: string): Label | undefined {
  return repo.labels.find((label) => sameName(label.name, name));
}

export function checkLabelNames(names: string[]): void {
  if (names.some((name) => name.trim() === "" || [...name].length > MAX_NAME_CHARACTERS)) {
    throw invalid(
      "Label",
      "name",
      `name must have 1 to ${MAX_NAME_CHARACTERS} characters`,
      "invalid",
    );
  }
}

function defineLabel({ hub, repo }: Scope, fields: Omit<Label, "id">): Label {
  const label = { id: hub.nextId(), ...fields };
  repo.labels.push(label);
  return label;
}

export function createLabel(scope: Scope, fields: Omit<Label, "id">): Label {
  permit(scope, writing(["issues", "pull_requests"]));
  checkLabelNames([fields.name]);
  if (findLabel(scope.repo, fields.name)) {
    throw invalid("Label", "name", "name is already taken", "already_exists");
  }
  return defineLabel(scope, fields);
}

/** It leaves every issue and pull request. No webhook is sent for those here. */
export function deleteLabel(scope: Scope, label: Label): void {
  const { repo } = scope;
  permit(scope, writing(["issues", "pull_requests"]));
  repo.labels = repo.labels.filter((other) => other !== label);
  for (const issue of repo.issues.values()) {
    issue.labels = issue.labels.filter((other) => other !== label);
  }
}

/** The labels with these names. Those that don't exist yet are made. */
export function labelsNamed(scope: Scope, names: string[]): Label[] {
  checkLabelNames(names);
  const labels = names.map(
    (name) =>
      findLabel(scope.repo, name) ??
      defineLabel(scope, { name, color: "ededed", description: null }),
  );
  return [...new Set(labels)];
}

export function announceLabel(
  scope: Scope,
  issue: Issue | Pull,
  type: "labeled" | "unlabeled",
  label: Label,
): void {
  recordEvent(scope, issue, { type, label });
  announce(scope, issue, type, { label: labelJson(scope, label) });
}

export function setLabels(scope: Scope, issue: Issue | Pull, names: string[]): void {
  permit(scope, writingOn(issue, "triage"));
  const before = issue.labels;
  issue.labels = labelsNamed(scope, names);
  for (const label of before.filter((old) => !issue.labels.includes(old))) {
    announceLabel(scope, issue, "unlabeled", label);
  }
  for (const label of issue.labels.filter((added) => !before.includes(added))) {
    announceLabel(scope, issue, "labeled", label);
  }
}
