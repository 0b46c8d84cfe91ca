import type { Config } from "../../model/config/schema.js";
import type { Finding } from "../../model/doctor/report.js";
import { neededWorkflows } from "./files.js";
import { MEND_FIRST, unchecked } from "./finding.js";
import { ACTOR_FINDING, ACTOR_VARIABLE, needsActor } from "./repository.js";

type Questions = [id: string, question: string][];

export const ABOUT_THE_APP: Questions = [
  ["app.permissions", "Whether the App has the permissions and events that it needs."],
  ["webhooks.delivered", "Whether GitHub's webhooks reach the server."],
];

export const ABOUT_THE_STORE: Questions = [["database.usable", "Whether the database is usable."]];

const ABOUT_THE_FILES: Questions = [
  ["config.valid", "Whether the configuration is valid."],
  ["workflow.present", "Whether the workflow and the Action are there, current and safe."],
];

export function aboutTheBoard(config: Config | null): Questions {
  return config?.board ? [["board.synced", "Whether the board is kept up to date."]] : [];
}

export function aboutTheRepository(config: Config | null): Questions {
  const enabled: Questions = [["workflow.enabled", "Whether the workflow is enabled on GitHub."]];
  const actor: Questions = [
    [ACTOR_FINDING, `Whether the variable ${ACTOR_VARIABLE} names the App.`],
  ];
  return [
    ...(neededWorkflows(config).length > 0 ? enabled : []),
    ...(needsActor(config) ? actor : []),
    ["check.required", "Whether the check is required, and from this App alone."],
    ...aboutTheBoard(config),
  ];
}

/** Questions that were never asked, so that their absence does not read as an all-clear. */
export function unseen(questions: Questions, fix: string): Finding[] {
  return questions.map(([id, question]) => unchecked(id, question, fix));
}

/** What stops the look at a repository, and the questions that it leaves open. */
export function stoppedAt(obstacle: Finding): Finding[] {
  return [obstacle, ...unseen([...ABOUT_THE_FILES, ...aboutTheRepository(null)], MEND_FIRST)];
}
