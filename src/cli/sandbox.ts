import { resolve } from "node:path";
import { z } from "zod";
import { UserError } from "../model/user-error.js";
import { colour, EXIT, print } from "./output.js";
import { type Rehearsal, type RehearsalOptions, startRehearsal } from "./rehearsal.js";
import { withScratchFolder } from "./scratch/folder.js";
import { stopSignal } from "./stop-signal.js";

const PORT_HELP = "--port must be a number from 0 to 65535.";

const optionsSchema = z.object({
  port: z.coerce
    .number(PORT_HELP)
    .int(PORT_HELP)
    .min(0, PORT_HELP)
    .max(65_535, PORT_HELP)
    .optional(),
  appUrl: z
    .url({ protocol: /^https?$/, error: "--app-url must look like http://127.0.0.1:3000." })
    .optional(),
  json: z.boolean().default(false),
});

export async function run(args: string[], given: Record<string, unknown>): Promise<number> {
  const parsed = optionsSchema.safeParse(given);
  if (!parsed.success) {
    throw new UserError(parsed.error.issues[0]?.message);
  }
  const { json, ...options } = parsed.data;
  const stopAsked = stopSignal();
  const source = resolve(args[0] ?? ".");
  await withScratchFolder((dataDir) =>
    rehearse({ ...options, source, appEnv: { PROOFGATE_DATA_DIR: dataDir } }, json, stopAsked),
  );
  return EXIT.ok;
}

async function rehearse(
  options: RehearsalOptions,
  json: boolean,
  stopAsked: Promise<null>,
): Promise<void> {
  const rehearsal = await startRehearsal(options).catch((error: unknown) => {
    const isTaken = error instanceof Error && "code" in error && error.code === "EADDRINUSE";
    throw isTaken ? new UserError(`Port ${options.port} is in use. Choose another --port.`) : error;
  });
  try {
    if (json) {
      const { api, app, web, repo, remote, env } = rehearsal;
      print(JSON.stringify({ api, app, web, repo, remote, env }));
    } else {
      describe(rehearsal, options.appUrl !== undefined);
    }
    await stopAsked;
  } finally {
    await rehearsal.close();
  }
}

function describe({ api, app, web, repo, remote }: Rehearsal, isAppElsewhere: boolean): void {
  print(colour.bold(`A stand-in for GitHub is serving a copy of your repository as ${repo}.`));
  print();
  print(`  Pages   ${colour.cyan(`${web}/${repo}`)}`);
  print(`  Clone   git clone ${remote}`);
  print(`  API     ${api}`);
  print(`  App     ${app}`);
  print();
  print("Push a branch, then open a pull request for it on the pages or through the API.");
  print("A person's token is their login: admin, author, reviewer or outsider.");
  if (isAppElsewhere) {
    print("With --json it also prints the variables that your App needs to reach it.");
  }
  print(colour.dim("Checks run on this machine, as you. Ctrl-C stops it and removes the copy."));
}
