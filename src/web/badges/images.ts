import { type Context, Hono } from "hono";
import { badgeStatus, isBadgeKey, isPublic } from "../../app/badges/badges.js";
import type { Services } from "../../app/services.js";
import { viewerOfSession } from "../../app/sign-in/sessions.js";
import { ADMIN, viewerOfToken } from "../../app/tokens/sign-in.js";
import { hasRole, type Viewer } from "../../model/viewer.js";
import type { StoredRepository } from "../../store/gate/repositories.js";
import { findVisibleRepository } from "../../store/tokens/visible.js";
import { bearerOf } from "../api/server.js";
import { cookiesOf } from "../session/cookies.js";
import { badgeSvg } from "./svg.js";

const HEADERS = {
  "content-type": "image/svg+xml; charset=utf-8",
  // GitHub's image proxy would otherwise go on showing a status that has passed.
  "cache-control": "no-cache, private",
  "content-security-policy": "default-src 'none'",
  "x-content-type-options": "nosniff",
};

/** A badge that the caller may not see looks exactly like one that does not exist. */
export function badgeImageRoutes(services: Services, adminToken: string | undefined): Hono {
  async function viewerOf(context: Context, about: string): Promise<Viewer | null> {
    const token = bearerOf(context);
    if (token !== undefined) {
      return viewerOfToken(services, token, { adminToken, about });
    }
    const session = cookiesOf(context, services.publicUrl).read("proofgate_session");
    return session ? viewerOfSession(services, session, { about }) : null;
  }

  async function shownTo(context: Context, name: string): Promise<StoredRepository | null> {
    const { db } = services;
    const found = await findVisibleRepository(db, ADMIN, name);
    const key = context.req.query("key") ?? "";
    if (found && (isPublic(found) || (await isBadgeKey(db, found.id, key)))) {
      return found;
    }
    const viewer = await viewerOf(context, name);
    return viewer && hasRole(viewer, "read") ? findVisibleRepository(db, viewer, name) : null;
  }

  async function answer(context: Context, name: string, project: string | null): Promise<Response> {
    const repository = await shownTo(context, name);
    const now = services.github.clock.now();
    const status = repository && (await badgeStatus(services.db, repository, project, now));
    const svg = status
      ? badgeSvg(project ?? "proofgate", status)
      : badgeSvg("proofgate", "not found");
    return context.body(String(await svg), status ? 200 : 404, HEADERS);
  }

  return new Hono()
    .get("/badges/:owner/:file", (context) => {
      const { owner, file } = context.req.param();
      return answer(context, `${owner}/${withoutSuffix(file)}`, null);
    })
    .get("/badges/:owner/:repo/:file", (context) => {
      const { owner, repo, file } = context.req.param();
      return answer(context, `${owner}/${repo}`, withoutSuffix(file));
    });
}

function withoutSuffix(file: string): string {
  return file.replace(/\.svg$/, "");
}
