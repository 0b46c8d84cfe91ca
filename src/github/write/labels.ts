import { z } from "zod";
import { hasLabel } from "../../model/issue.js";
import type { Label } from "../../model/label.js";
import type { RepositoryApi } from "../client.js";
import { unless } from "../errors.js";

const namesSchema = z.array(z.object({ name: z.string() }).transform(({ name }) => name));

/** Creates those that the repository lacks, and leaves the colours and words of the others. */
export async function ensureLabels(api: RepositoryApi, labels: readonly Label[]): Promise<void> {
  const { issues } = api.octokit.rest;
  const listed = await api.octokit.paginate(issues.listLabelsForRepo, { ...api.at, per_page: 100 });
  const present = namesSchema.parse(listed);
  for (const label of labels.filter(({ name }) => !hasLabel(present, name))) {
    // 422: it was made since the list was read, as adding it to an issue does.
    await unless([422], issues.createLabel({ ...api.at, ...label }));
  }
}
