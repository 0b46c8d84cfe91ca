import { join } from "node:path";
import { ACTION_FOLDER } from "../app/scaffold/action.js";
import type { FileChange } from "../app/scaffold/files.js";
import { activeEndpoints } from "../model/config/lookup.js";
import { parseConfig } from "../model/config/parse.js";
import { CONFIG_PATHS } from "../model/config/paths.js";
import { configPathIn, readConfigFile } from "../runner/local-config.js";
import { colour, print, printable } from "./output.js";

const REMARKS: Record<FileChange["kind"], string> = {
  new: "",
  upgrade: "",
  merge: "with your edits kept",
  conflict: "your version stays; take what you want from this one, and delete it",
};

export function printChanges(changes: readonly FileChange[]): void {
  const starter = changes.find(({ path }) => path === CONFIG_PATHS[0]);
  if (starter !== undefined) {
    printCommands(starter.content);
  }
  const rows = new Map<string, FileChange["kind"]>();
  for (const { path, kind } of changes) {
    const shown = path.startsWith(ACTION_FOLDER) ? `${ACTION_FOLDER}/` : path;
    rows.set(shown, rows.get(shown) ?? kind);
  }
  for (const [path, kind] of rows) {
    print(`  ${kind.padEnd(8)} ${path}  ${colour.dim(REMARKS[kind])}`.trimEnd());
  }
  print();
}

function printCommands(source: string | Buffer): void {
  const { config } = parseConfig(source, { file: CONFIG_PATHS[0] });
  const endpoints = config === null ? [] : activeEndpoints(config);
  if (endpoints.length === 0) {
    print(`Found no build or test command. ${CONFIG_PATHS[0]} shows how to add one.\n`);
    return;
  }
  print("Found these checks:");
  for (const { endpoint } of endpoints) {
    print(printable(`  ${endpoint.endpoint_id}: ${endpoint.check_method}`));
  }
  print();
}

export async function printNextSteps(root: string, changes: readonly FileChange[]): Promise<void> {
  const configPath = configPathIn(root) ?? CONFIG_PATHS[0];
  if (!(await readConfigFile(join(root, configPath), configPath)).valid) {
    print(`${configPath} has a mistake. Find it with \`proofgate validate\`, then run this again.`);
  } else if (changes.some(({ path }) => path === configPath)) {
    print("Done. Next:");
    print("  1. proofgate run       tries the checks here");
    print("  2. Commit these files, and push them to the default branch");
    print("  3. proofgate serve     in a folder of its own: creates your GitHub App, and runs it");
    print(
      "  4. proofgate doctor    in that folder: says what is left, such as requiring the check",
    );
  } else {
    print("Done. Commit these files: they take effect on the default branch.");
  }
}
