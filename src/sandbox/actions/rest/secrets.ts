import { z } from "zod";
import { writing } from "../../access.js";
import { found } from "../../errors.js";
import { enter, param, type Server, validated } from "../../http/context.js";
import { pageOf } from "../../http/paging.js";
import type { Hub } from "../../hub.js";
import { ACTIONS } from "../../rest/routes.js";
import { settingNameSchema } from "../../rest/settings.js";
import { secretsOf } from "../secrets.js";

const SECRETS = `${ACTIONS}/secrets`;
const WRITING = writing("secrets");
const READING = { ...WRITING, level: "read" } as const;

const secretSchema = z.strictObject({ value: z.string().max(48 * 1024) });

export function mountSecrets(server: Server, hub: Hub): void {
  // GitHub's own route takes the value in a libsodium sealed box, which curl can't make.
  server.put("/_sandbox/secrets/:name", async (c) => {
    const name = validated(settingNameSchema, param(c, "name"));
    const { value } = validated(secretSchema, await c.req.json().catch(() => null));
    const secrets = secretsOf(found(hub.state.repositories[0]));
    const updatedAt = hub.clock.timestamp();
    secrets.set(name, { value, createdAt: secrets.get(name)?.createdAt ?? updatedAt, updatedAt });
    return c.json({ name });
  });

  server.get(SECRETS, (c) => {
    const all = [...secretsOf(enter(c, READING).repo)];
    const secrets = pageOf(c, all).map(([name, { createdAt, updatedAt }]) => ({
      name,
      created_at: createdAt,
      updated_at: updatedAt,
    }));
    return c.json({ total_count: all.length, secrets });
  });

  server.delete(`${SECRETS}/:name`, (c) => {
    const secrets = secretsOf(enter(c, WRITING).repo);
    const name = param(c, "name").toUpperCase();
    found(secrets.get(name));
    secrets.delete(name);
    return c.body(null, 204);
  });
}
