import { z } from "zod";
import { type Role, roleSchema } from "../../model/person.js";
import type { Push } from "../../model/thread.js";
import { userSchema } from "../accounts.js";
import { addressOf, type RepositoryApi } from "../client.js";
import { unless } from "../errors.js";
import { timeSchema } from "../time.js";

const permissionSchema = z.object({
  permission: roleSchema,
  /** Only this tells maintain from write, and triage from read. It may also be a custom role. */
  role_name: roleSchema.nullable().catch(null),
  user: userSchema,
});

/** A login can pass to another account. Given the id that it had, the role is then none. */
export async function readRole(
  api: RepositoryApi,
  { login, id }: { login: string; id?: number },
): Promise<Role> {
  const reply = await unless(
    [404],
    api.octokit.rest.repos.getCollaboratorPermissionLevel({ ...api.at, username: login }),
  );
  const found = reply && permissionSchema.parse(reply.data);
  if (found === null || (id !== undefined && found.user?.id !== id)) {
    return "none";
  }
  return found.role_name ?? found.permission;
}

/** GitHub does not promise `permissions`. Someone without them may be a second writer. */
const collaboratorsSchema = z.array(
  z.object({
    type: z.string(),
    permissions: z.object({ push: z.boolean() }).default({ push: true }),
  }),
);

/** Stops at the second writer, so a large organisation costs one call too. */
export async function hasSoleWriter(api: RepositoryApi): Promise<boolean> {
  const pages = api.octokit.paginate.iterator(api.octokit.rest.repos.listCollaborators, {
    ...api.at,
    per_page: 100,
  });
  let writers = 0;
  for await (const page of pages) {
    const people = collaboratorsSchema.parse(page.data).filter(({ type }) => type !== "Bot");
    writers += people.filter(({ permissions }) => permissions.push).length;
    if (writers > 1) {
      return false;
    }
  }
  return writers === 1;
}

/** `team` is `@org/slug`. Someone who is only invited is no member. */
export async function isTeamMember(
  api: RepositoryApi,
  team: string,
  login: string,
): Promise<boolean> {
  const { owner: org, repo: slug } = addressOf(team.replace(/^@/, ""));
  const reply = await unless(
    [403, 404],
    api.octokit.rest.teams.getMembershipForUserInOrg({ org, team_slug: slug, username: login }),
  );
  return reply !== null && z.object({ state: z.string() }).parse(reply.data).state === "active";
}

/** More than any lane is likely to need, the author and those who pushed aside. */
const SMALL_TEAM = 20;

/** The logins in a team. Null for a large one, an empty one, and one that the App can't see. */
export async function readSmallTeam(api: RepositoryApi, team: string): Promise<string[] | null> {
  const { owner: org, repo: slug } = addressOf(team.replace(/^@/, ""));
  const reply = await unless(
    [403, 404],
    api.octokit.rest.teams.listMembersInOrg({ org, team_slug: slug, per_page: SMALL_TEAM + 1 }),
  );
  const members = z.array(z.object({ login: z.string() })).parse(reply?.data ?? []);
  const isSmall = members.length > 0 && members.length <= SMALL_TEAM;
  return isSmall ? members.map(({ login }) => login) : null;
}

/** Git's name for "no commit". */
export const commitOrNoneSchema = z.string().transform((sha) => (/^0+$/.test(sha) ? null : sha));

const activitySchema = z.array(
  z.object({
    before: commitOrNoneSchema,
    after: commitOrNoneSchema,
    timestamp: timeSchema,
    actor: userSchema,
  }),
);

/** Who pushed to a branch and when, oldest first. Empty for a fork that the App may not read. */
export async function readPushes(
  api: RepositoryApi,
  { repository, branch }: { repository: string; branch: string },
): Promise<Push[]> {
  const listed = await unless(
    [403, 404],
    api.octokit.paginate(api.octokit.rest.repos.listActivities, {
      ...addressOf(repository),
      ref: `refs/heads/${branch}`,
      per_page: 100,
    }),
  );
  return activitySchema
    .parse(listed ?? [])
    .reverse()
    .flatMap(({ before, after, timestamp, actor }) => {
      return after === null ? [] : [{ before, after, pusher: actor, at: timestamp }];
    });
}
