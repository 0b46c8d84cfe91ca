import { answerProposal } from "../../app/proposals/answer.js";
import { proposalsView } from "../../app/views/proposals.js";
import { answerInputSchema } from "../../model/proposals/proposal.js";
import { UserError } from "../../model/user-error.js";
import { mayOperate } from "../../model/viewer.js";
import { findRepository } from "../../store/gate/repositories.js";
import { hasProposals } from "../../store/proposals/proposals.js";
import { csrfField } from "../session/csrf.js";
import { refusal } from "../session/pages.js";
import type { Page } from "./layout.js";
import { proposalsPage } from "./pages/proposals.js";
import { pathIn } from "./paths.js";
import type { FeatureRoutes, Visit } from "./visit.js";

export const proposalRoutes: FeatureRoutes = {
  pages: { "/proposals": show },
  forms: { "/proposals/answer": answer },
  tabs: [{ name: "proposals", label: "Proposals", isUsed: hasProposals }],
};

async function show({ context, db, repository, name, now }: Visit): Promise<Page> {
  const form = { action: pathIn(name, "proposals", "answer"), csrf: csrfField(context) };
  const mayAnswer = mayOperate(context.get("viewer"), repository.id);
  return proposalsPage(await proposalsView(db, repository.id, now), mayAnswer ? form : null, now);
}

async function answer({ context, db, repository: { id }, name, now }: Visit): Promise<Response> {
  const viewer = context.get("viewer");
  const repository = await findRepository(db, id);
  if (repository === null || !mayOperate(viewer, id)) {
    return refusal(context, 403, "It takes write access to this repository to answer a proposal.");
  }
  const form = answerInputSchema.safeParse(await context.req.parseBody());
  if (!form.success) {
    throw new UserError(`The form's field ${form.error.issues[0]?.path.join(".")} is not valid.`);
  }
  const { verdict, note = null } = form.data;
  const place = { db, repository, now: () => now };
  await answerProposal(place, form.data.id, { verdict, note, by: viewer.name });
  return context.redirect(pathIn(name, "proposals"), 303);
}
