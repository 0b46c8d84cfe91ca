import { z } from "zod";
import { UserError } from "../../../model/user-error.js";
import type { Checkout, Toolchain } from "./toolchain.js";

const names = z.record(z.string(), z.unknown()).catch({});
const packageSchema = z.object({
  scripts: names,
  dependencies: names,
  devDependencies: names,
  workspaces: z.unknown().optional(),
  packageManager: z.string().catch(""),
});
type Package = z.infer<typeof packageSchema>;

export function nodeToolchain(checkout: Checkout): Toolchain | null {
  if (!checkout.names.includes("package.json")) {
    return null;
  }
  const manifest = readPackage(checkout.read("package.json"));
  const { tool, install } = packageManager(checkout, manifest);
  const checks = (["build", "test"] as const)
    .filter((name) => isRealScript(manifest.scripts[name]))
    .map((name) => ({ name, command: name === "test" ? `${tool} test` : `${tool} run ${name}` }));
  const hasDependencies =
    Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }).length > 0;
  const needsInstall = tool !== "npm" || hasDependencies || manifest.workspaces !== undefined;
  return { name: "node", setup: needsInstall ? `${tool} ${install}` : null, checks };
}

function readPackage(text: string): Package {
  try {
    return packageSchema.parse(JSON.parse(text));
  } catch {
    throw new UserError("package.json is not a valid JSON object. Mend it, and try again.");
  }
}

/** `npm init` writes a test script that only fails. */
function isRealScript(script: unknown): boolean {
  return (
    typeof script === "string" && script.trim() !== "" && !script.includes("no test specified")
  );
}

/** Corepack comes with Node, and gives the pnpm or Yarn that the project asks for. */
function packageManager({ names }: Checkout, manifest: Package): { tool: string; install: string } {
  const declared = manifest.packageManager.split("@")[0];
  const uses = (tool: string, lockfile: string): boolean =>
    declared ? declared === tool : names.includes(lockfile);
  const install = (lockfile: string, flag: string): string =>
    names.includes(lockfile) ? `install ${flag}` : "install";
  if (uses("pnpm", "pnpm-lock.yaml")) {
    return { tool: "corepack pnpm", install: install("pnpm-lock.yaml", "--frozen-lockfile") };
  }
  if (uses("yarn", "yarn.lock")) {
    const flag = names.includes(".yarnrc.yml") ? "--immutable" : "--frozen-lockfile";
    return { tool: "corepack yarn", install: install("yarn.lock", flag) };
  }
  const isLocked = names.includes("package-lock.json") || names.includes("npm-shrinkwrap.json");
  return { tool: "npm", install: isLocked ? "ci" : "install --no-package-lock" };
}
