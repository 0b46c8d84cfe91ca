import { answerProposal } from "../../app/proposals/answer.js";
import { proposalsView } from "../../app/views/proposals.js";
import { answerInputSchema } from "../../model/proposals/proposal.js";
import { actorOf, mayOperate } from "../../model/viewer.js";
import { hasProposals } from "../../store/proposals/proposals.js";
import { csrfField } from "../session/csrf.js";
import { refusal } from "../session/pages.js";
import type { Page } from "./layout.js";
import { proposalsPage } from "./pages/proposals.js";
import { pathIn } from "./paths.js";
import { formOf } from "./show.js";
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

async function answer({ context, db, repository, name, now }: Visit): Promise<Response> {
  const viewer = context.get("viewer");
  if (!mayOperate(viewer, repository.id)) {
    return refusal(context, 403, "It takes write access to this repository to answer a proposal.");
  }
  const { id, verdict, note = null } = await formOf(context, answerInputSchema);
  const place = { db, repository, now: () => now };
  await answerProposal(place, id, { verdict, note, by: actorOf(viewer) });
  return context.redirect(pathIn(name, "proposals"), 303);
}
