import { findAccount } from "../access.js";
import { found } from "../errors.js";
import type { Server } from "../http/context.js";
import type { Hub } from "../hub.js";
import { BOARD_PAGES, boardsPage, serveBoard } from "./board.js";
import { checkRunPage, submitToCheckRun } from "./checks.js";
import { commitPage, comparePage, contentPage } from "./code.js";
import { conversationPage, newIssuePage, submitNewIssue, submitToConversation } from "./issue.js";
import { newPullPage, submitNewPull } from "./new-pull.js";
import { accountPage, issuesPage, overviewPage, pullsPage, runsPage } from "./overview.js";
import { pathOf } from "./parts.js";
import { respond, route } from "./routing.js";
import { downloadArtifact, runPage, submitToRun } from "./workflow-run.js";

/** The pages, at the addresses that GitHub gives them. */
export function mountPages(server: Server, hub: Hub): void {
  server.get("/", (c) => c.redirect(pathOf(found(hub.state.repositories[0]))));

  server.on("GET", BOARD_PAGES, serveBoard);

  route(server, "", overviewPage);
  route(server, "/projects", boardsPage);
  route(server, "/issues", issuesPage);
  route(server, "/issues/new", newIssuePage, submitNewIssue);
  route(server, "/issues/:number", conversationPage, submitToConversation);
  route(server, "/pulls", pullsPage);
  route(server, "/compare", newPullPage, submitNewPull);
  route(server, "/pull/:number", conversationPage, submitToConversation);
  route(server, "/pull/:number/:part", conversationPage);
  route(server, "/runs/:id", checkRunPage, submitToCheckRun);
  route(server, "/actions", runsPage);
  route(server, "/actions/runs/:run", runPage, submitToRun);
  route(server, "/actions/runs/:run/attempts/:attempt", runPage);
  route(server, "/actions/runs/:run/job/:job", runPage);
  route(server, "/actions/runs/:run/artifacts/:artifact", downloadArtifact);
  route(server, "/commit/:ref", commitPage);
  route(server, "/compare/:range{.+}", comparePage);
  route(server, "/blob/:place{.+}", contentPage);
  route(server, "/tree/:place{.+}", contentPage);

  server.get("/apps/:slug", (c) => {
    const bot = found(findAccount(hub, `${c.req.param("slug")}[bot]`));
    return respond(c, null, accountPage(hub, bot));
  });
  server.get("/organizations/:login/settings/installations/:id", (c) =>
    c.redirect(`/apps/${hub.state.app.slug}`),
  );
  server.get("/:login", (c) =>
    respond(c, null, accountPage(hub, found(findAccount(hub, c.req.param("login"))))),
  );
}
