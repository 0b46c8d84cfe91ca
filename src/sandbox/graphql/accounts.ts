import type { Hub } from "../hub.js";
import { nodeId } from "../json/accounts.js";
import type { Account, GitHubApp } from "../state.js";
import type { Node } from "./nodes.js";

export function accountNode(hub: Hub, account: Account): Node {
  // Unlike REST, GraphQL gives a bot's login without its suffix.
  const login = account.login.replace(/\[bot\]$/, "");
  return {
    __typename: account.type,
    id: nodeId(account.type, account.id),
    databaseId: account.id,
    login,
    url: `${hub.origin}/${login}`,
  };
}

export function appNode({ id, slug }: GitHubApp): Node {
  return { __typename: "App", id: nodeId("App", id), databaseId: id, slug, name: slug };
}
