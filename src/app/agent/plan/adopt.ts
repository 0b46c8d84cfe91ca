import { readIssue } from "../../../github/read/issue.js";
import { editIssue } from "../../../github/write/issues.js";
import { addSubIssue } from "../../../github/write/relations.js";
import { adoptedBody, stepBody } from "../../../markdown/agent/plan/issue.js";
import { holds } from "../../../markdown/agent/plan/read-back.js";
import { code, issueList, oneLine, text } from "../../../markdown/text.js";
import type { Adoption } from "../../../model/agent/plan/draft.js";
import { digestOf } from "../../../model/digest.js";
import { LIMITS } from "../../../model/limits.js";
import type { TypedRequest } from "../../../model/requests/request.js";
import { UserError } from "../../../model/user-error.js";
import { inheritanceOf } from "../../../rules/agent/plan/inheritance.js";
import { unitOf } from "../../issue/read-unit.js";
import { orRefusal } from "../../or-refusal.js";
import { ensureOwnIssue } from "../../own-issue.js";
import { configInForce } from "../../policy/config.js";
import type { Scope } from "../../scope.js";

const TO_IMPLEMENT = "the label `agent` and comment `/approve`";

/** Carries out an approved plan, and gives the outcome. Safe to repeat. */
export async function adoptPlan(
  scope: Scope,
  request: TypedRequest,
  adoption: Adoption,
): Promise<string> {
  await rewriteUnit(scope, request, adoption);
  const steps = await openSteps(scope, request, adoption);
  if (steps.length === 0) {
    return `The unit now holds the plan. To have an agent implement it, add ${TO_IMPLEMENT}.`;
  }
  const unlinked = await linkSteps(scope, request.unit, steps);
  return `The unit now holds the plan, and its steps are ${issueList(steps)}.${unlinked} To have an agent implement one, give it ${TO_IMPLEMENT} there.`;
}

function originOf({ source, request_id, answered_by }: TypedRequest): string {
  return `An agent drafted the plan (${text(source)}), and ${code(answered_by ?? "")} adopted it by request ${code(request_id)}.`;
}

async function rewriteUnit(
  scope: Scope,
  request: TypedRequest,
  { draft: work, inherited }: Adoption,
): Promise<void> {
  const { issue, standing } = await readIssue(scope.api, request.unit, []);
  const { config } = await configInForce(scope, standing.default_branch);
  const before = issue && unitOf(issue, config, []);
  if (issue === null || !before?.open) {
    throw new UserError(`#${request.unit} is no longer an open unit.`);
  }
  const origin = originOf(request);
  if (issue.body.includes(origin) && holds(before, work)) {
    return;
  }
  if (work.steps.length > 0 && digestOf(inheritanceOf(before)) !== digestOf(inherited)) {
    throw new UserError(
      "The unit's type, mode, project, forbidden paths or dependencies have changed, so its steps would not be as they were shown. Comment `/run Plan` for a new plan.",
    );
  }
  const body = adoptedBody(issue.body, work, origin);
  if (Buffer.byteLength(body) > LIMITS.markdownBytes) {
    throw new UserError(
      "The plan and the description together are too long for an issue. Shorten the description, and comment `/run Plan`.",
    );
  }
  const after = unitOf({ ...issue, body }, config, []);
  const isFaithful =
    after !== null &&
    holds(after, work) &&
    digestOf(after.scope.forbidden) === digestOf(before.scope.forbidden);
  if (!isFaithful) {
    throw new UserError(
      "Beside the unit's other fields, the plan would not read as it was shown. Copy it into the description by hand.",
    );
  }
  await editIssue(scope.api, issue.number, { body });
}

/** In order, so that each can name the issues that it depends on. */
async function openSteps(
  scope: Scope,
  request: TypedRequest,
  { draft: { steps }, inherited }: Adoption,
): Promise<number[]> {
  const numbers: number[] = [];
  for (const [index, step] of steps.entries()) {
    const earlier = numbers.filter((_number, position) => step.after.includes(position + 1));
    const depends_on = [...inherited.depends_on, ...earlier];
    const origin = `Step ${index + 1} of ${steps.length} of #${request.unit}. ${originOf(request)}`;
    const opened = await orRefusal(() =>
      ensureOwnIssue(scope, {
        key: `request:${request.request_id}:${index + 1}`,
        owner: null,
        adoptSince: request.filed_at,
        title: oneLine(step.title),
        body: stepBody(step, { ...inherited, depends_on }, origin),
        labels: inherited.labels,
      }),
    );
    if ("refusal" in opened) {
      throw new UserError(
        `The unit holds the plan, but step ${index + 1} could not be opened. ${opened.refusal} Opened so far: ${issueList(numbers) || "none"}. Open the rest by hand.`,
      );
    }
    numbers.push(opened.number);
  }
  return numbers;
}

/** A step is a whole unit without the link, so a refusal gives only a sentence to add. */
async function linkSteps(scope: Scope, unit: number, steps: readonly number[]): Promise<string> {
  for (const [index, step] of steps.entries()) {
    const refused = await orRefusal(() => addSubIssue(scope.api, unit, step));
    if (refused) {
      return ` Not linked as sub-issues: ${issueList(steps.slice(index))}. ${refused.refusal}`;
    }
  }
  return "";
}
