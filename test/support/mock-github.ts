import nock from "nock";
import { pino } from "pino";
import { afterEach } from "vitest";
import { clientOf } from "./github-client.js";

/** Only nock answers here. */
const API = "http://127.0.0.1:9";

nock.disableNetConnect();
afterEach(() => nock.cleanAll());

export const replies = () => nock(API);

export const TOKEN_PATH = "/app/installations/5/access_tokens";

export function grantToken(token = "token") {
  return replies()
    .post(TOKEN_PATH)
    .reply(201, { token, expires_at: "2999-01-01T00:00:00Z", permissions: {} });
}

/** The App's real client, with no token yet, and its door to acme/wiki in installation 5. */
export async function mockGitHub(log = pino({ level: "silent" })) {
  const github = await clientOf(API, log);
  const repository = { id: 1, node_id: "R_1", full_name: "acme/wiki", private: true };
  return { github, api: await github.repository({ ...repository, installation_id: 5 }) };
}
