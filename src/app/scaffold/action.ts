import { load } from "js-yaml";
import { z } from "zod";
import { UserError } from "../../model/user-error.js";
import { packagedFile, packagedNames } from "./packaged.js";

export const ACTION_FOLDER = ".github/actions/proofgate";

/** How the workflows call the repository's own copy, which they check out from the default branch. */
export const COPIED_ACTION = `./trusted/${ACTION_FOLDER}`;

/** Many repositories ignore `dist`, or convert line endings, and either would spoil the copy. */
const GIT_SETTINGS = {
  ".gitignore": "!dist/\n!dist/*\n",
  ".gitattributes": "* -text\ndist/** linguist-generated -diff\n",
};

const PUBLISHED_ACTION = /^[\w.-]+\/[\w.-]+(?:\/[\w.-]+)*@[\w./-]+$/;

const stepSchema = z.object({ uses: z.string(), with: z.object({ plan: z.string() }) });
const workflowSchema = z.object({
  jobs: z.record(z.string(), z.object({ steps: z.array(z.unknown()).default([]) })),
});

/** The copy of the Action, by its paths in a repository. */
export async function actionCopy(): Promise<Record<string, Buffer>> {
  const bundle = await packagedNames("action/dist").catch(() => {
    throw new UserError(
      "The Action has not been bundled. Run `npm run bundle` in Proofgate's folder.",
    );
  });
  const files: Record<string, Buffer> = {};
  for (const path of ["action.yml", ...bundle.map((name) => `dist/${name}`)]) {
    files[`${ACTION_FOLDER}/${path}`] = await packagedFile(`action/${path}`);
  }
  for (const [name, text] of Object.entries(GIT_SETTINGS)) {
    files[`${ACTION_FOLDER}/${name}`] = Buffer.from(text);
  }
  return files;
}

/** What a workflow's `uses` becomes for the value of `--action`. */
export function actionNamed(written: string): string {
  if (written === "copy") {
    return COPIED_ACTION;
  }
  if (!PUBLISHED_ACTION.test(written) || written.startsWith(".")) {
    throw new UserError(
      `--action takes OWNER/REPO/action@REF, or \`copy\` for a copy in ${ACTION_FOLDER}.`,
    );
  }
  return written;
}

/** The Action to which a workflow hands the plan. Null if it has none, or can't be read. */
export function actionCalledBy(workflow: string): string | null {
  try {
    const steps = Object.values(workflowSchema.parse(load(workflow)).jobs).flatMap(
      (job) => job.steps,
    );
    const calls = steps.map((step) => stepSchema.safeParse(step).data?.uses);
    return calls.find((uses) => uses !== undefined) ?? null;
  } catch {
    return null;
  }
}

/** The workflow with every call of its Action turned to this one, and nothing else touched. */
export function withAction(workflow: string, action: string): string {
  const present = actionCalledBy(workflow);
  if (present === null) {
    return workflow;
  }
  return workflow
    .split("\n")
    .map((line) => (line.includes("uses:") ? line.replace(present, () => action) : line))
    .join("\n");
}
