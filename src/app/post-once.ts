import { unless } from "../github/errors.js";
import { findMarkedComment } from "../github/read/marked-comment.js";
import { createComment, editComment } from "../github/write/comments.js";
import type { Scope } from "./scope.js";

export interface WantedComment {
  number: number;
  markdown: string;
  /** An HTML comment that starts with `proofgate`, and names this comment on its thread. */
  marker: string;
}

/** Looks first, since an earlier try may have taken effect. Gives the comment's id. */
export async function postOnce(scope: Scope, wanted: WantedComment): Promise<number> {
  return (await find(scope, wanted)) ?? create(scope, wanted);
}

/** As `postOnce`, but a comment that is there is rewritten. `tried` is false if none can be. */
export async function postOrRewrite(
  scope: Scope,
  wanted: WantedComment,
  known: { id: number | null; tried: boolean },
): Promise<number> {
  if (known.id !== null && (await rewrite(scope, known.id, wanted))) {
    return known.id;
  }
  const found = known.tried ? await find(scope, wanted) : null;
  return found !== null && (await rewrite(scope, found, wanted)) ? found : create(scope, wanted);
}

async function find(scope: Scope, { number, marker }: WantedComment): Promise<number | null> {
  return findMarkedComment(scope.api, number, { author: await scope.botLogin(), marker });
}

async function create({ api }: Scope, wanted: WantedComment): Promise<number> {
  return (await createComment(api, wanted.number, markedComment(wanted))).id;
}

/** False if it was deleted. */
async function rewrite({ api }: Scope, id: number, wanted: WantedComment): Promise<boolean> {
  const editing = editComment(api, id, markedComment(wanted)).then(() => true);
  return (await unless([404], editing)) ?? false;
}

export function markedComment({ markdown, marker }: WantedComment): string {
  return `${markdown}\n\n${marker}`;
}
