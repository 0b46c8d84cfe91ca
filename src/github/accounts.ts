import { z } from "zod";
import type { Person } from "../model/person.js";

export const ACTOR = "__typename login ... on User { databaseId } ... on Bot { databaseId }";

/** GraphQL leaves `[bot]` off a bot's login, which would let a person's name pass for it. */
export const actorSchema: z.ZodType<Person | null> = z
  .object({ __typename: z.string(), login: z.string(), databaseId: z.number().nullish() })
  .nullable()
  .transform((actor) => {
    if (typeof actor?.databaseId !== "number") {
      return null;
    }
    const isBot = actor.__typename === "Bot";
    const login = isBot ? `${actor.login}[bot]` : actor.login;
    return { id: actor.databaseId, login, is_bot: isBot };
  });

/** An account as REST and webhooks give it. */
export const userSchema: z.ZodType<Person | null> = z
  .object({ id: z.number(), login: z.string(), type: z.string().optional() })
  .nullish()
  .transform((user) => {
    return user ? { id: user.id, login: user.login, is_bot: user.type === "Bot" } : null;
  });
