import { type BriefFacts, implementBrief } from "../../../markdown/agent/brief.js";
import { counts, implementing } from "../../../model/agent/attempt.js";
import type { UnitBrief } from "../../../model/agent/brief.js";
import { redact } from "../../../model/secrets.js";
import { unitPlanDigest } from "../../../model/unit.js";
import { UserError } from "../../../model/user-error.js";
import { recurringReasons } from "../../../rules/agent/rejections.js";
import { defaultPolicy } from "../../../rules/gate/default-policy.js";
import { latestRejections } from "../../../store/agent/rejections.js";
import { handoffNotes } from "../../handoff/notes.js";
import { endpointsFor } from "../../issue/context.js";
import { notesForBrief } from "../../notes/brief.js";
import type { Scope } from "../../scope.js";
import { guidelinesAt } from "../guidelines.js";
import type { Assignment, Commission, Workplace } from "../operator.js";
import { commentsSince, readSituation, type Situation } from "../situation.js";
import { COMMENTS_TOLD, descriptionOf, saidIn } from "../vouched.js";

export async function assignImplement(
  scope: Scope,
  place: Workplace,
  { feedback }: Commission,
): Promise<Assignment> {
  const { unit, branch, default_branch: base } = place;
  const continues = branch?.head ? { branch: branch.name, head: branch.head } : null;
  const redone = feedback.some(({ kind }) => kind === "conflict") ? continues : null;
  const keys = feedback.map(({ key }) => key);
  const brief = await compile(scope, place, {
    start: redone ? "redo" : startOf(place),
    feedback: (branch?.feedback ?? []).filter(({ key }) => keys.includes(key)),
  });
  return {
    brief,
    diff: redone && { base: base.commit, head: redone.head },
    start_commit: continues === null || redone ? base.commit : continues.head,
    continues,
    pull_number: (continues && branch?.pull?.number) ?? null,
    globs: [...unit.scope.must, ...unit.scope.may],
  };
}

/** A unit's brief as it would be now, for work at a desk. Null when the issue is no unit. */
export async function readBrief(scope: Scope, number: number): Promise<UnitBrief | null> {
  const situation = await readSituation(scope, number);
  if (situation === null) {
    return null;
  }
  const { unit, by_writers, approval, branch } = situation;
  const plan_digest = unitPlanDigest(unit);
  const approved_by = approval?.plan_digest === plan_digest ? approval.login : null;
  if (!by_writers && approved_by === null) {
    throw new UserError(
      `Someone without write access wrote or edited #${number}, and its plan is not approved as it stands. Read it, comment /approve there, and ask again.`,
    );
  }
  const next = { start: startOf(situation), feedback: branch?.feedback ?? [] };
  const brief = await compile(scope, situation, next);
  return { unit: number, url: unit.url, plan_digest, approved_by, brief };
}

function startOf({ branch }: Situation): BriefFacts["start"] {
  return branch?.head ? "continue" : "fresh";
}

async function compile(
  scope: Scope,
  situation: Situation,
  next: Pick<BriefFacts, "start" | "feedback">,
): Promise<string> {
  const { db, repository } = scope;
  const { unit, config, default_branch, hands } = situation;
  const { gate, secrets } = config ?? defaultPolicy();
  const description = descriptionOf(situation);
  const attempts = implementing(situation.attempts).filter(counts);
  const asking = attempts.findLast(({ outcome }) => outcome === "question");
  const answers = asking ? commentsSince(situation, asking) : [];
  const others = hands.comments.filter((comment) => !answers.includes(comment));
  const handoffs = await handoffNotes(db, repository, unit.number);
  const topic = [description?.title, unit.objective, ...unit.acceptance.map(({ text }) => text)];

  const brief = implementBrief({
    ...next,
    unit,
    description,
    forbidden: gate.forbidden,
    endpoints: endpointsFor(situation, unit),
    guidelines:
      default_branch === null ? [] : await guidelinesAt(scope, default_branch.commit, unit),
    notes: await notesForBrief(db, repository.id, {
      text: topic.filter(Boolean).join("\n"),
      globs: [...unit.scope.must, ...unit.scope.may],
    }),
    rejections: recurringReasons(await latestRejections(db, repository.id)),
    comments: [
      ...(await saidIn(scope, others)).slice(-COMMENTS_TOLD),
      ...handoffs.map(({ author, text }) => ({
        login: `${author}, in a handoff note,`,
        words: text,
      })),
    ],
    attempts,
    question: asking
      ? { asked: asking.result?.question ?? "", answers: await saidIn(scope, answers) }
      : null,
    limits: config?.agents ?? null,
  });
  // It goes into the ledger, which can't be edited.
  return redact(brief, secrets);
}
