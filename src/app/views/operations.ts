import { z } from "zod";
import { secretsSchema } from "../../model/config/gate.js";
import { redact } from "../../model/secrets.js";
import { subjectName } from "../../model/subject.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import { type Sight, visibleRepositories } from "../../store/tokens/visible.js";
import {
  findJob,
  type Job,
  jobCounts,
  listJobs,
  pausedInstallations,
} from "../../store/views/jobs.js";

const MOST_JOBS = 100;

const stateSchema = z.enum(["waiting", "running", "retrying", "parked"]);

const jobSchema = z.object({
  key: z.string(),
  /** These two are null for a job of an installation, or of the App. */
  repository: z.string().nullable(),
  repository_id: z.number().nullable(),
  subject: z.string(),
  state: stateSchema,
  attempts: z.number(),
  last_error: z.string().nullable(),
});
export type JobView = z.infer<typeof jobSchema>;

export const operationsViewSchema = z.object({
  counts: z.record(stateSchema, z.number()),
  /** Each list stops at 100. */
  queue: z.array(jobSchema),
  parked: z.array(jobSchema),
  /** The repositories whose jobs wait for GitHub's rate limit to end. */
  rate_limits: z.array(z.object({ repositories: z.array(z.string()), until: z.string() })),
});
export type OperationsView = z.infer<typeof operationsViewSchema>;

/** The queue, as far as it concerns the repositories that the viewer may see. */
export async function operationsView(db: Db, viewer: Sight): Promise<OperationsView> {
  const ids = viewer.repository_ids;
  const repositories = await visibleRepositories(db, viewer, { withRemoved: true });
  const names = new Map(repositories.map(({ id, full_name }) => [id, full_name]));
  const secrets = secretsSchema.parse({});
  const shown = ({ subject, last_error, ...job }: Job): JobView => ({
    ...job,
    repository: names.get(subject.repository_id) ?? null,
    repository_id: subject.repository_id || null,
    subject: subjectName(subject),
    last_error: last_error && redact(last_error, secrets),
  });

  const counts = { waiting: 0, running: 0, retrying: 0, parked: 0 };
  for (const { state, count } of await jobCounts(db, ids)) {
    counts[state] = count;
  }
  const limits = (await pausedInstallations(db)).map(({ installation_id, until }) => ({
    until,
    repositories: repositories
      .filter((repository) => repository.installation_id === installation_id)
      .map(({ full_name }) => full_name),
  }));
  return {
    counts,
    queue: (await listJobs(db, ids, ["waiting", "running", "retrying"], MOST_JOBS)).map(shown),
    parked: (await listJobs(db, ids, ["parked"], MOST_JOBS)).map(shown),
    rate_limits: limits.filter((limit) => limit.repositories.length > 0),
  };
}

/** Gives a parked job fresh attempts. False when these repositories have no such job. */
export async function retryJob(db: Db, operable: Sight, key: string): Promise<boolean> {
  const job = await findJob(db, operable.repository_ids, key);
  if (job?.state !== "parked") {
    return false;
  }
  await enqueue(db, [job.subject]);
  return true;
}
