import { z } from "zod";
import { forbidden, isGranted, isTeamMember, reading, sameName, writing } from "../access.js";
import { found, invalid } from "../errors.js";
import { bodyOf, type Call, caller, enter, param, type Server } from "../http/context.js";
import { pageOf } from "../http/paging.js";
import type { Hub } from "../hub.js";
import { type Json, nodeId, organizationJson, userJson } from "../json/accounts.js";
import { ORGANIZATION_OWNER } from "../seed.js";
import type { Account, Level, Team } from "../state.js";
import { accountAt, roleSchema } from "./collaborators.js";

const TEAMS = "/orgs/:org/teams";
const TEAM = `${TEAMS}/:slug`;

const teamSchema = z.object({
  name: z.string().regex(/\w/),
  description: z.string().optional(),
  parent_team_id: z.number().optional(),
});
const membershipSchema = z.object({ role: z.enum(["member", "maintainer"]).default("member") });

/** Members may look at teams, and the owner may change them. */
function enterOrganization(c: Call, level: Level): Hub {
  const [hub, actor] = [c.get("hub"), caller(c)];
  found(sameName(param(c, "org"), hub.state.organization.login) || null);
  const personMay =
    level === "read"
      ? hub.state.members.has(actor.account)
      : actor.account.login === ORGANIZATION_OWNER;
  if (!(actor.grant ? isGranted(actor, { ...reading("members"), level }) : personMay)) {
    throw forbidden(actor, "You must be an organization owner or member to do that.");
  }
  return hub;
}

function teamAt(c: Call, level: Level): Team {
  return found(
    enterOrganization(c, level).state.teams.find(({ slug }) => sameName(slug, param(c, "slug"))),
  );
}

function teamJson(hub: Hub, team: Team): Json {
  const { organization, createdAt, repositories } = hub.state;
  const url = `${hub.origin}/orgs/${organization.login}/teams/${team.slug}`;
  return {
    id: team.id,
    node_id: nodeId("Team", team.id),
    name: team.name,
    slug: team.slug,
    description: team.description,
    type: "organization",
    privacy: "closed",
    permission: "pull",
    url,
    html_url: url,
    members_url: `${url}/members{/member}`,
    repositories_url: `${url}/repos`,
    parent: team.parent && teamJson(hub, team.parent),
    members_count: team.members.size,
    repos_count: repositories.filter((repo) => repo.teams.has(team)).length,
    created_at: team.createdAt,
    updated_at: team.createdAt,
    organization: {
      ...organizationJson(hub),
      html_url: `${hub.origin}/${organization.login}`,
      type: "Organization",
      has_organization_projects: true,
      has_repository_projects: true,
      public_repos: 0,
      public_gists: 0,
      followers: 0,
      following: 0,
      created_at: createdAt,
      updated_at: createdAt,
      archived_at: null,
    },
  };
}

function membershipJson(c: Call, team: Team, account: Account): Json {
  const inherited = isTeamMember(c.get("hub"), team, account)
    ? { role: "member", state: "active" }
    : null;
  return { url: c.req.url, ...found(team.members.get(account) ?? inherited) };
}

export function mountTeams(server: Server): void {
  server.get(TEAMS, (c) => {
    const hub = enterOrganization(c, "read");
    return c.json(pageOf(c, hub.state.teams).map((team) => teamJson(hub, team)));
  });

  server.post(TEAMS, (c) => {
    const hub = enterOrganization(c, "write");
    const { teams } = hub.state;
    const { name, description = null, parent_team_id } = bodyOf(c, teamSchema);
    const slug = name
      .trim()
      .toLowerCase()
      .replace(/[^\w-]+/g, "-");
    if (teams.some((team) => team.slug === slug)) {
      throw invalid("Team", "name", "Name must be unique for this org");
    }
    const parent =
      parent_team_id === undefined ? null : found(teams.find(({ id }) => id === parent_team_id));
    const team: Team = {
      id: hub.nextSmallId(),
      name,
      slug,
      description,
      parent,
      members: new Map(),
      createdAt: hub.clock.timestamp(),
    };
    teams.push(team);
    return c.json(teamJson(hub, team), 201);
  });

  server.get(TEAM, (c) => c.json(teamJson(c.get("hub"), teamAt(c, "read"))));

  server.get(`${TEAM}/members`, (c) => {
    const [hub, team] = [c.get("hub"), teamAt(c, "read")];
    const members = hub.state.accounts.filter((account) => isTeamMember(hub, team, account));
    return c.json(pageOf(c, members).map((account) => userJson(hub, account)));
  });

  server.get(`${TEAM}/memberships/:username`, (c) =>
    c.json(membershipJson(c, teamAt(c, "read"), accountAt(c))),
  );

  server.put(`${TEAM}/memberships/:username`, (c) => {
    const [team, account] = [teamAt(c, "write"), accountAt(c)];
    // Someone from outside the organisation is only invited.
    const state = c.get("hub").state.members.has(account) ? "active" : "pending";
    team.members.set(account, { ...bodyOf(c, membershipSchema), state });
    return c.json(membershipJson(c, team, account));
  });

  server.delete(`${TEAM}/memberships/:username`, (c) => {
    teamAt(c, "write").members.delete(accountAt(c));
    return c.body(null, 204);
  });

  server.put(`${TEAM}/repos/:owner/:repo`, (c) => {
    const { repo } = enter(c, writing("administration", "admin"));
    const { permission = "read" } = bodyOf(c, z.object({ permission: roleSchema.optional() }));
    repo.teams.set(teamAt(c, "read"), permission);
    return c.body(null, 204);
  });
}
