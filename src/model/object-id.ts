import { z } from "zod";

/** Git's name for a commit, a tree or a blob. */
export const objectId = z.string().regex(/^(?:[0-9a-f]{40}|[0-9a-f]{64})$/);
