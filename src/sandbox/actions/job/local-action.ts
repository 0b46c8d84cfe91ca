import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { load } from "js-yaml";
import { z } from "zod";
import { interpolate } from "../workflow/expressions.js";
import { scalar } from "../workflow/schema.js";
import { runProcess } from "./process.js";
import type { StepContext } from "./step-context.js";

const metadataSchema = z.object({
  inputs: z.record(z.string(), z.object({ default: scalar.default(null) })).default({}),
  runs: z.strictObject({ using: z.enum(["node20", "node24"]), main: z.string() }),
});

/** A JavaScript action in the workspace (`uses: ./path`), run with this process's Node. */
export async function runLocalAction(
  path: string,
  given: Record<string, string>,
  context: StepContext,
): Promise<void> {
  const folder = resolve(context.workspace, path);
  const { inputs, runs } = await readMetadata(folder, path);

  const unexpected = Object.keys(given).filter((name) => !Object.hasOwn(inputs, name));
  if (unexpected.length > 0) {
    context.log.write("warning", `Unexpected input(s) '${unexpected.join("', '")}'`);
  }
  const env = { ...context.process.env, ...context.runtimeEnv };
  for (const name of [...Object.keys(inputs), ...unexpected]) {
    env[`INPUT_${name.replaceAll(" ", "_").toUpperCase()}`] =
      given[name] ?? interpolate(inputs[name]?.default ?? null, context.scope);
  }
  await runProcess(process.execPath, [join(folder, runs.main)], { ...context.process, env });
}

async function readMetadata(folder: string, path: string): Promise<z.infer<typeof metadataSchema>> {
  const file = ["action.yml", "action.yaml"].map((name) => join(folder, name)).find(existsSync);
  if (file === undefined) {
    throw new Error(
      `Can't find 'action.yml' or 'action.yaml' under '${path}'. Check out the repository first.`,
    );
  }
  const { data, error } = metadataSchema.safeParse(load(await readFile(file, "utf8")));
  if (error) {
    throw new Error(
      `The sandbox runs only JavaScript actions with a 'main' and no 'pre' or 'post', which '${path}' is not.\n${z.prettifyError(error)}`,
    );
  }
  return data;
}
