import type { Server } from "../http/context.js";
import { mountAdministration } from "./administration.js";
import { mountApps } from "./apps.js";
import { mountChecks } from "./checks.js";
import { mountCollaborators } from "./collaborators.js";
import { mountComments } from "./comments.js";
import { mountCommits } from "./commits.js";
import { mountContents } from "./contents.js";
import { mountGitData } from "./git-data.js";
import { mountIssues } from "./issues.js";
import { mountLabels } from "./labels.js";
import { mountMerges } from "./merges.js";
import { mountProtection } from "./protection.js";
import { mountPulls } from "./pulls.js";
import { mountRelations } from "./relations.js";
import { mountRepositories } from "./repositories.js";
import { mountReviews } from "./reviews.js";
import { mountSettings } from "./settings.js";
import { mountStacks } from "./stacks.js";
import { mountStatuses } from "./statuses.js";
import { mountTeams } from "./teams.js";

export function mountRest(server: Server): void {
  mountApps(server);
  // Before the route of one branch, whose name may hold slashes.
  mountProtection(server);
  mountRepositories(server);
  mountSettings(server);
  mountAdministration(server);
  mountCollaborators(server);
  mountTeams(server);
  mountIssues(server);
  mountComments(server);
  mountLabels(server);
  mountRelations(server);
  mountPulls(server);
  mountMerges(server);
  mountReviews(server);
  mountStacks(server);
  mountChecks(server);
  mountStatuses(server);
  // Last of those under /commits, since a ref may hold slashes.
  mountCommits(server);
  mountContents(server);
  mountGitData(server);
}
