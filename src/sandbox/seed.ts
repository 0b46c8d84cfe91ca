import type { Account, GitHubApp, Permissions, Repository, Role, State, Team } from "./state.js";

export const CHECK_NAME = "proofgate";
export const ORGANIZATION_OWNER = "admin";

/** A person's token is their login. */
export const PEOPLE: Record<string, Role> = {
  admin: "admin",
  maintainer: "maintain",
  author: "write",
  reviewer: "write",
  reviewer2: "write",
  outsider: "read",
};

const TEAMS = { maintainers: ["admin", "maintainer"], reviewers: ["reviewer", "reviewer2"] };

const OTHER_APP_PERMISSIONS: Permissions = {
  checks: "write",
  contents: "write",
  issues: "write",
  metadata: "read",
  pull_requests: "write",
  statuses: "write",
  workflows: "write",
};

function app(id: number, slug: string, permissions: Permissions, events: string[] = []): GitHubApp {
  return {
    id,
    slug,
    permissions,
    events,
    bot: { id: 40_000_000 + id, login: `${slug}[bot]`, type: "Bot" },
  };
}

/** The organisation, its people and teams, and the Apps. It has no repository yet. */
export function seedState(permissions: Permissions, events: string[], createdAt: string): State {
  const organization: Account = { id: 100, login: "acme", type: "Organization" };
  const people = Object.keys(PEOPLE).map(
    (login, index): Account => ({ id: 101 + index, login, type: "User" }),
  );
  const ours = app(4242, "proofgate", { metadata: "read", ...permissions }, events);
  const apps = [
    ours,
    app(15368, "github-actions", OTHER_APP_PERMISSIONS),
    app(29110, "dependabot", OTHER_APP_PERMISSIONS),
    app(9000, "other-app", OTHER_APP_PERMISSIONS),
    { ...app(9001, "private-app", OTHER_APP_PERMISSIONS), private: true },
  ];
  const teams = Object.entries(TEAMS).map(([slug, logins], index): Team => {
    const members = people.filter((person) => logins.includes(person.login));
    return {
      id: 201 + index,
      name: slug,
      slug,
      description: null,
      parent: null,
      createdAt,
      members: new Map(members.map((member) => [member, { role: "member", state: "active" }])),
    };
  });
  return {
    organization,
    accounts: [organization, ...people, ...apps.map(({ bot }) => bot)],
    members: new Set(people.filter((person) => person.login !== "outsider")),
    teams,
    app: ours,
    apps,
    installationId: 7001,
    repositories: [],
    createdAt,
  };
}

export function emptyRepository(
  fields: Pick<Repository, "id" | "owner" | "name" | "defaultBranch" | "createdAt" | "git">,
): Repository {
  return {
    ...fields,
    parent: null,
    private: true,
    installed: false,
    rulesets: [],
    protections: new Map(),
    variables: new Map(),
    disabledWorkflows: new Set(),
    collaborators: new Map(),
    teams: new Map(),
    labels: [],
    issues: new Map(),
    deletedNumbers: new Set(),
    pins: [],
    stacks: [],
    queue: [],
    checkSuites: [],
    checkRuns: [],
    statuses: [],
    activity: [],
  };
}
