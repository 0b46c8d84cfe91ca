import type { RepositoryApi } from "../client.js";

export interface NewReview {
  /** Null for the present head. */
  commit: string | null;
  body: string;
  threads: readonly { path: string; line: number; body: string }[];
}

/** The only kind of review that the App gives: it never approves, and never requests changes. */
export async function commentInReview(
  api: RepositoryApi,
  number: number,
  { commit, body, threads }: NewReview,
): Promise<void> {
  await api.octokit.rest.pulls.createReview({
    ...api.at,
    pull_number: number,
    event: "COMMENT",
    ...(commit !== null && { commit_id: commit }),
    body,
    comments: threads.map((thread) => ({ ...thread, side: "RIGHT" })),
  });
}

export async function hasMarkedReview(
  api: RepositoryApi,
  number: number,
  { author, marker }: { author: string; marker: string },
): Promise<boolean> {
  const reviews = await api.octokit.paginate(api.octokit.rest.pulls.listReviews, {
    ...api.at,
    pull_number: number,
    per_page: 100,
  });
  return reviews.some(({ user, body }) => user?.login === author && body.endsWith(marker));
}
