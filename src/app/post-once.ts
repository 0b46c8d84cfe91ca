import { findMarkedComment } from "../github/read/marked-comment.js";
import { createComment } from "../github/write/comments.js";
import type { Scope } from "./scope.js";

export interface WantedComment {
  number: number;
  markdown: string;
  /** An HTML comment that starts with `proofgate`, and names this comment on its thread. */
  marker: string;
}

/** Looks first, since an earlier try may have taken effect. Gives the comment's id. */
export async function postOnce(scope: Scope, wanted: WantedComment): Promise<number> {
  const { number, marker } = wanted;
  const found = await findMarkedComment(scope.api, number, {
    author: await scope.botLogin(),
    marker,
  });
  return found ?? (await createComment(scope.api, number, markedComment(wanted))).id;
}

export function markedComment({ markdown, marker }: WantedComment): string {
  return `${markdown}\n\n${marker}`;
}
