import { z } from "zod";

/** Something that an event may have changed, and that one reconciler looks after. */
export const subjectSchema = z.object({
  kind: z.enum(["pull", "group", "issue", "run", "repository", "installation", "app"]),
  installation_id: z.number(),
  /** 0 where the subject belongs to no repository. */
  repository_id: z.number(),
  id: z.string(),
});

export type Subject = z.infer<typeof subjectSchema>;

/** A repository's subjects keep their keys when it moves to another installation. */
export function subjectKey(subject: Subject): string {
  const owner =
    subject.repository_id === 0
      ? `installation/${subject.installation_id}`
      : `repository/${subject.repository_id}`;
  return `${owner}/${subject.kind}:${subject.id}`;
}
