import { type Context, Hono } from "hono";
import { z } from "zod";
import type { Services } from "../../app/services.js";
import { createToken, namedTokens, revokeToken, TokenRefused } from "../../app/tokens/manage.js";
import { ROLES } from "../../model/token.js";
import { visibleRepositories } from "../../store/tokens/visible.js";
import { dashboardHeaders } from "../dashboard/assets.js";
import type { SignedIn } from "../session/guard.js";
import { type Draft, type TokensPage, tokensPage } from "./page.js";

const formSchema = z.object({
  name: z.string().trim().catch(""),
  role: z.enum(ROLES).catch("read"),
  // A field that is sent once is no list.
  repositories: z.preprocess((given) => [given ?? []].flat(), z.array(z.coerce.string())),
});

export function tokenPageRoutes({ db, github }: Services): Hono<SignedIn> {
  async function show(context: Context<SignedIn>, news: Partial<TokensPage>): Promise<Response> {
    const viewer = context.get("viewer");
    const tokens = await namedTokens(db, viewer);
    const repositories = await visibleRepositories(db, viewer);
    const status = news.refused ? 400 : 200;
    return context.html(tokensPage(context, { tokens, repositories, ...news }), status);
  }

  function refuse(context: Context<SignedIn>, error: unknown, draft?: Draft): Promise<Response> {
    if (!(error instanceof TokenRefused)) {
      throw error;
    }
    return show(context, { refused: { problem: error.message, draft } });
  }

  return new Hono<SignedIn>()
    .get("/tokens", dashboardHeaders, (context) => show(context, {}))
    .post("/tokens", dashboardHeaders, async (context) => {
      const draft = formSchema.parse(await context.req.parseBody({ all: true }));
      const repositories = draft.repositories.length > 0 ? draft.repositories : null;
      return createToken(
        db,
        { ...draft, repositories },
        github.clock.now(),
        context.get("viewer"),
      ).then(
        (made) => show(context, { made }),
        (error: unknown) => refuse(context, error, draft),
      );
    })
    .post("/tokens/revoke", dashboardHeaders, async (context) => {
      const { name } = formSchema.parse(await context.req.parseBody());
      return revokeToken(db, name, context.get("viewer")).then(
        () => context.redirect("/tokens", 303),
        (error: unknown) => refuse(context, error),
      );
    });
}
