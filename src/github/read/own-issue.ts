import { z } from "zod";
import type { Edit } from "../../model/weekly.js";
import { ACTOR, actorSchema } from "../accounts.js";
import type { RepositoryApi } from "../client.js";
import { queryRepository } from "../graphql.js";
import { timeSchema } from "../time.js";

/** Each holds a whole body, so only the newest are read. */
const REVISIONS_READ = 40;

/** `diff` is the whole body after the edit, and null once someone has deleted that revision. */
const revisionSchema = z.object({
  editedAt: timeSchema,
  deletedAt: z.string().nullable(),
  editor: actorSchema,
  diff: z.string().nullable(),
});
type Revision = z.infer<typeof revisionSchema>;

const issueSchema = z.object({
  body: z.string(),
  state: z.enum(["OPEN", "CLOSED"]),
  userContentEdits: z.object({ nodes: z.array(revisionSchema.nullable()) }).nullable(),
});

export interface EditedIssue {
  body: string;
  open: boolean;
  /** Oldest first. An edit is left out unless the text before it and after it are both known. */
  edits: Edit[];
}

/** An issue with the history of its body. Null when it was deleted or transferred. */
export async function readEditedIssue(
  api: RepositoryApi,
  number: number,
): Promise<EditedIssue | null> {
  const { issue } = await queryRepository(
    api,
    {
      name: "EditedIssue",
      parameters: "$number: Int!",
      selection: `issue(number: $number) {
        body state
        userContentEdits(first: ${REVISIONS_READ}) {
          nodes { editedAt deletedAt diff editor { ${ACTOR} } }
        }
      }`,
      schema: z.object({ issue: issueSchema.nullable() }),
    },
    { number },
  );
  if (issue === null) {
    return null;
  }
  const revisions = (issue.userContentEdits?.nodes ?? []).toReversed();
  const edits = revisions.flatMap((revision, index) => editBetween(revisions[index - 1], revision));
  return { body: issue.body, open: issue.state === "OPEN", edits };
}

function editBetween(earlier: Revision | null | undefined, later: Revision | null): Edit[] {
  const [before, after] = [textOf(earlier), textOf(later)];
  if (later === null || before === null || after === null) {
    return [];
  }
  return [{ editor: later.editor, at: later.editedAt, before, after }];
}

function textOf(revision: Revision | null | undefined): string | null {
  return revision?.deletedAt === null ? revision.diff : null;
}
