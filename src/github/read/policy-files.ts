import { z } from "zod";
import { CODEOWNERS_PATHS } from "../../model/codeowners.js";
import { CONFIG_PATHS, WORKFLOW_PATH } from "../../model/config/paths.js";
import type { DefaultBranch, PolicyFiles } from "../../model/repository.js";
import type { RepositoryApi } from "../client.js";
import { queryRepository } from "../graphql.js";

const PATHS: readonly string[] = [...CONFIG_PATHS, WORKFLOW_PATH, ...CODEOWNERS_PATHS];
const COMMIT = "oid ... on Commit { tree { oid } }";

const objectSchema = z.object({ oid: z.string() });
const commitSchema = objectSchema.extend({ tree: objectSchema });

function filesAt(revision: string): string {
  const lookups = PATHS.map((path, index) => {
    return `file${index}: object(expression: ${JSON.stringify(`${revision}:${path}`)}) { oid }`;
  });
  return lookups.join(" ");
}

function toPolicyFiles(
  commit: z.infer<typeof commitSchema>,
  reply: Record<string, unknown>,
): PolicyFiles {
  function firstOf(paths: readonly string[]): { path: string; blob: string } | null {
    for (const path of paths) {
      const file = objectSchema.nullable().parse(reply[`file${PATHS.indexOf(path)}`]);
      if (file !== null) {
        return { path, blob: file.oid };
      }
    }
    return null;
  }
  return {
    commit: commit.oid,
    tree: commit.tree.oid,
    config: firstOf(CONFIG_PATHS),
    workflow_blob: firstOf([WORKFLOW_PATH])?.blob ?? null,
    code_owners_blob: firstOf(CODEOWNERS_PATHS)?.blob ?? null,
  };
}

/** Rides along with every read of a subject, so that a change of policy costs no call to notice. */
export const STANDING = `nameWithOwner isPrivate isArchived url
  defaultBranchRef { name target { ${COMMIT} } } ${filesAt("HEAD")}`;

/** How a repository stands now. An empty one has no default branch. */
export interface Standing {
  full_name: string;
  private: boolean;
  archived: boolean;
  url: string;
  default_branch: DefaultBranch | null;
}

const standingSchema = z.looseObject({
  nameWithOwner: z.string(),
  isPrivate: z.boolean(),
  isArchived: z.boolean(),
  url: z.string(),
  defaultBranchRef: z.object({ name: z.string(), target: commitSchema }).nullable(),
});

export function toStanding(reply: Record<string, unknown>): Standing {
  const { defaultBranchRef: ref, ...repository } = standingSchema.parse(reply);
  return {
    full_name: repository.nameWithOwner,
    private: repository.isPrivate,
    archived: repository.isArchived,
    url: repository.url,
    default_branch: ref && { name: ref.name, ...toPolicyFiles(ref.target, reply) },
  };
}

/** `revision` is a commit, or a branch as `refs/heads/NAME`. */
export async function readPolicyFiles(api: RepositoryApi, revision: string): Promise<PolicyFiles> {
  const reply = await queryRepository(
    api,
    {
      name: "PolicyFiles",
      parameters: "$revision: String!",
      selection: `commit: object(expression: $revision) { ${COMMIT} } ${filesAt(revision)}`,
      schema: z.looseObject({ commit: commitSchema }),
    },
    { revision },
  );
  return toPolicyFiles(reply.commit, reply);
}
