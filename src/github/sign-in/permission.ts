import { z } from "zod";
import { type Person, type Role, roleSchema } from "../../model/person.js";
import { userSchema } from "../accounts.js";
import type { RepositoryApi } from "../client.js";
import { unless } from "../errors.js";

const permissionSchema = z.object({
  permission: roleSchema,
  /** Only this tells maintain from write. It may also be a custom role. */
  role_name: roleSchema.nullable().catch(null),
  user: userSchema,
});

/** For a login that was learned long ago: if it has passed to another account, the role is none. */
export async function readPermission(api: RepositoryApi, person: Person): Promise<Role> {
  const reply = await unless(
    [404],
    api.octokit.rest.repos.getCollaboratorPermissionLevel({ ...api.at, username: person.login }),
  );
  const found = reply && permissionSchema.parse(reply.data);
  return found?.user?.id === person.id ? (found.role_name ?? found.permission) : "none";
}
