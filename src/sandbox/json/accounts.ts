import type { Hub } from "../hub.js";
import type { Account, GitHubApp } from "../state.js";

export type Json = Record<string, unknown>;

/** GraphQL's id for an object, by the name of its GraphQL type. */
export function nodeId(type: string, id: number | string): string {
  return `${type}_${Buffer.from(String(id)).toString("base64url")}`;
}

export function userJson(hub: Hub, account: Account): Json {
  const name = encodeURIComponent(account.login);
  const url = `${hub.origin}/users/${name}`;
  return {
    login: account.login,
    id: account.id,
    node_id: nodeId(account.type, account.id),
    avatar_url: `${hub.origin}/avatars/${account.id}`,
    gravatar_id: "",
    url,
    html_url: `${hub.origin}/${name}`,
    followers_url: `${url}/followers`,
    following_url: `${url}/following{/other_user}`,
    gists_url: `${url}/gists{/gist_id}`,
    starred_url: `${url}/starred{/owner}{/repo}`,
    subscriptions_url: `${url}/subscriptions`,
    organizations_url: `${url}/orgs`,
    repos_url: `${url}/repos`,
    events_url: `${url}/events{/privacy}`,
    received_events_url: `${url}/received_events`,
    type: account.type,
    site_admin: false,
  };
}

export function organizationJson(hub: Hub): Json {
  const { id, login } = hub.state.organization;
  const url = `${hub.origin}/orgs/${login}`;
  return {
    login,
    id,
    node_id: nodeId("Organization", id),
    url,
    repos_url: `${url}/repos`,
    events_url: `${url}/events`,
    hooks_url: `${url}/hooks`,
    issues_url: `${url}/issues`,
    members_url: `${url}/members{/member}`,
    public_members_url: `${url}/public_members{/member}`,
    avatar_url: `${hub.origin}/avatars/${id}`,
    description: null,
  };
}

export function appJson(hub: Hub, app: GitHubApp): Json {
  const url = `${hub.origin}/apps/${app.slug}`;
  return {
    id: app.id,
    slug: app.slug,
    node_id: nodeId("App", app.id),
    client_id: clientIdOf(app),
    owner: userJson(hub, hub.state.organization),
    name: app.slug,
    description: null,
    external_url: url,
    html_url: url,
    created_at: hub.state.createdAt,
    updated_at: hub.state.createdAt,
    permissions: app.permissions,
    events: app.events,
  };
}

export function installationJson(hub: Hub): Json {
  const { app, organization, installationId, createdAt } = hub.state;
  const { suspendedAt } = hub.installation;
  return {
    id: installationId,
    account: userJson(hub, organization),
    repository_selection: "all",
    access_tokens_url: `${hub.origin}/app/installations/${installationId}/access_tokens`,
    repositories_url: `${hub.origin}/installation/repositories`,
    html_url: `${hub.origin}/organizations/${organization.login}/settings/installations/${installationId}`,
    app_id: app.id,
    app_slug: app.slug,
    target_id: organization.id,
    target_type: "Organization",
    permissions: app.permissions,
    events: app.events,
    created_at: createdAt,
    updated_at: createdAt,
    single_file_name: null,
    suspended_by: suspendedAt && userJson(hub, app.bot),
    suspended_at: suspendedAt,
  };
}

export function clientIdOf(app: GitHubApp): string {
  return `Iv1.${app.id}`;
}
