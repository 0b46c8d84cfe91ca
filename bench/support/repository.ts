import { execFileSync } from "node:child_process";
import { devNull } from "node:os";
import { dump } from "js-yaml";
import { CONFIG_PATHS } from "../../src/model/config/paths.js";
import { writeFiles } from "../harness.js";

/** Writes a configuration whose one project, `app`, has this one endpoint. One unit may be active. */
export function writeConfig(folder: string, endpoint: object): void {
  const chain = { vac_id: "main", endpoints: [{ endpoint_id: "check", ...endpoint }] };
  const projects = [{ project_id: "app", vac_chains: [chain] }];
  const config = { version: 1, projects, governance: { wip_cap: 1 } };
  writeFiles(folder, { [CONFIG_PATHS[0]]: dump(config) });
}

/** Makes a folder a repository with one commit. Git ignores `out`, as it would a build's output. */
export function createCheckout(folder: string, endpoint: object): void {
  writeConfig(folder, endpoint);
  writeFiles(folder, { ".gitignore": "/out\n/made\n" });
  const identity = ["-c", "user.name=author", "-c", "user.email=author@example.com"];
  const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" };
  for (const args of [["init"], ["add", "."], ["commit", "--message", "Start"]]) {
    execFileSync("git", [...identity, ...args], { cwd: folder, env, stdio: "ignore" });
  }
}
