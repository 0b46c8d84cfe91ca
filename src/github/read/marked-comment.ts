import { z } from "zod";
import type { RepositoryApi } from "../client.js";
import { restCommentSchema } from "./posts.js";

/** Looks for a comment that the App wrote, when the reply to that call may have been lost. */
export async function findMarkedComment(
  api: RepositoryApi,
  number: number,
  { author, marker }: { author: string; marker: string },
): Promise<number | null> {
  const listed = await api.octokit.paginate(api.octokit.rest.issues.listComments, {
    ...api.at,
    issue_number: number,
    per_page: 100,
  });
  const comments = z.array(restCommentSchema).parse(listed);
  return (
    comments.find((each) => each.author?.login === author && each.body.endsWith(marker))?.id ?? null
  );
}
