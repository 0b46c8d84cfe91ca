import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** The package's version. The Action's bundle has no package.json to read it from. */
export const RUNNER_VERSION = "0.2.0";

export async function toolVersions(): Promise<Record<string, string>> {
  const [bash, git] = await Promise.all([versionOf("bash"), versionOf("git")]);
  return {
    proofgate: RUNNER_VERSION,
    node: process.versions.node,
    bash,
    git,
    platform: `${process.platform}-${process.arch}`,
  };
}

async function versionOf(program: string): Promise<string> {
  const output = await promisify(execFile)(program, ["--version"]).catch(() => null);
  return /\d+(?:\.\d+)+/.exec(output?.stdout ?? "")?.[0] ?? "unknown";
}
