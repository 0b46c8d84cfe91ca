import { z } from "zod";
import { UserError } from "../../../model/user-error.js";
import { printsSummary } from "./node-tests.js";
import type { Checkout, Toolchain } from "./toolchain.js";

const names = z.record(z.string(), z.unknown()).catch({});
const packageSchema = z.object({
  scripts: names,
  dependencies: names,
  devDependencies: names,
  workspaces: z.unknown().optional(),
  packageManager: z.string().catch(""),
  engines: names,
});
type Package = z.infer<typeof packageSchema>;

interface Manager {
  tool: string;
  install: string;
}

/** A newer pnpm refuses an older lockfile. */
const PNPM_BY_LOCKFILE: Record<string, string> = { 5: "7", 6: "8", 9: "10" };

export function nodeToolchain(checkout: Checkout): Toolchain | null {
  if (!checkout.names.includes("package.json")) {
    return null;
  }
  const manifest = readPackage(checkout.read("package.json"));
  const { tool, install } = packageManager(checkout, manifest);
  const packages = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  const checks = (["build", "test"] as const)
    .filter((name) => isRealScript(manifest.scripts[name]))
    .map((name) => ({
      name,
      command: tool === "npm" && name === "test" ? "npm test" : `${tool} run ${name}`,
      printsTests: name === "test" && printsSummary(manifest.scripts, packages),
    }));
  const needsInstall = tool !== "npm" || packages.length > 0 || manifest.workspaces !== undefined;
  const setup = needsInstall ? `${tool} ${install}` : null;
  return { name: "node", setup, checks, step: setupStep(checkout, manifest) };
}

function setupStep({ names }: Checkout, { engines }: Package): Toolchain["step"] {
  const pinned = [".nvmrc", ".node-version"].find((name) => names.includes(name));
  const file = pinned ?? (engines.node === undefined ? undefined : "package.json");
  if (file === undefined) {
    return undefined;
  }
  const inputs = { "node-version-file": `work/${file}`, "package-manager-cache": false };
  return { uses: "actions/setup-node@v6", with: inputs };
}

function readPackage(text: string): Package {
  try {
    return packageSchema.parse(JSON.parse(text));
  } catch {
    throw new UserError("package.json is not a valid JSON object. Mend it, and try again.");
  }
}

/** A script that only prints or exits holds a place, as the one that `npm init` writes does. */
function isRealScript(script: unknown): boolean {
  const commands = typeof script === "string" ? script.split(/&&|\|\||;/) : [];
  return commands.some((command) => !/^(?:(?:echo|exit|true|:)(?:\s.*)?)?$/.test(command.trim()));
}

/**
 * Scripts call their package manager by its bare name. Yarn puts itself on their path, and Corepack
 * does not do so for pnpm, but npx does.
 */
function packageManager({ names, read }: Checkout, manifest: Package): Manager {
  const [, declared, version] = /^(\w+)@(\d[\w.-]*)?/.exec(manifest.packageManager) ?? [];
  const has = (...lockfiles: string[]): boolean => lockfiles.some((name) => names.includes(name));
  const uses = (tool: string, isLocked: boolean): boolean =>
    declared ? declared === tool : isLocked;
  const install = (isLocked: boolean, flag = "--frozen-lockfile"): string =>
    isLocked ? `install ${flag}` : "install";
  const locks = {
    pnpm: has("pnpm-lock.yaml"),
    yarn: has("yarn.lock"),
    bun: has("bun.lock", "bun.lockb"),
    npm: has("package-lock.json", "npm-shrinkwrap.json"),
  };
  if (uses("pnpm", locks.pnpm)) {
    const format = /^lockfileVersion: \D?(\d+)/m.exec(read("pnpm-lock.yaml"))?.[1] ?? "";
    const release = version ?? PNPM_BY_LOCKFILE[format] ?? "latest";
    return { tool: `npx --yes pnpm@${release}`, install: install(locks.pnpm) };
  }
  if (uses("yarn", locks.yarn)) {
    const flag = has(".yarnrc.yml") ? "--immutable" : undefined;
    return { tool: "corepack yarn", install: install(locks.yarn, flag) };
  }
  if (uses("bun", locks.bun)) {
    return { tool: `npx --yes bun@${version ?? "1"}`, install: install(locks.bun) };
  }
  return { tool: "npm", install: locks.npm ? "ci" : "install --no-package-lock" };
}
