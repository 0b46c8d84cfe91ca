import { z } from "zod";

/** Something that an event may have changed, and that one reconciler looks after. */
export const subjectSchema = z.object({
  kind: z.enum([
    "pull",
    "group",
    "issue",
    "run",
    "repository",
    "frontier",
    "board",
    "weekly",
    "schedule",
    "operator",
    "brake",
    "alert",
    "request",
    "proposals",
    "outcome",
    "installation",
    "app",
  ]),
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

/** Enough to tell whose a subject is. */
export interface Owner {
  id: number;
  installation_id: number;
}

export function subjectIn(repository: Owner, kind: Subject["kind"], id: string | number): Subject {
  return {
    kind,
    installation_id: repository.installation_id,
    repository_id: repository.id,
    id: String(id),
  };
}

export function repositorySubject(repository: Owner): Subject {
  return subjectIn(repository, "repository", "");
}

export function installationSubject(installationId: number): Subject {
  return { kind: "installation", installation_id: installationId, repository_id: 0, id: "" };
}

export const APP_SUBJECT: Subject = { kind: "app", installation_id: 0, repository_id: 0, id: "" };

/** A subject's name within its repository, as the ledger gives it: `pull:12`, `repository`. */
export function subjectName({ kind, id }: Pick<Subject, "kind" | "id">): string {
  return id === "" ? kind : `${kind}:${id}`;
}

/** The number in a subject's name, such as `pull:12`. */
export function numberOf(name: string): number {
  return Number(name.split(":")[1]);
}
