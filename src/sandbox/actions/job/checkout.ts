import { mkdir, rm } from "node:fs/promises";
import { devNull } from "node:os";
import { relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { runProcess } from "./process.js";
import type { JobRepository, StepContext } from "./step-context.js";

type Inputs = Record<string, string | undefined>;
type Git = (...args: string[]) => Promise<string>;

const ALL_HISTORY = ["+refs/heads/*:refs/remotes/origin/*", "+refs/tags/*:refs/tags/*"];

/** Stands in for actions/checkout, with real git. */
export async function checkOut(inputs: Inputs, context: StepContext): Promise<void> {
  const { repository, workspace, log } = context;
  const folder = resolve(workspace, inputs.path ?? ".");
  if (relative(workspace, folder).split(/[\\/]/)[0] === "..") {
    throw new Error(`Repository path '${folder}' is not under '${workspace}'`);
  }
  if (inputs.repository && inputs.repository.toLowerCase() !== repository.fullName.toLowerCase()) {
    throw new Error(`The sandbox holds only ${repository.fullName}, not ${inputs.repository}.`);
  }
  for (const name of ["submodules", "lfs"].filter((key) => (inputs[key] || "false") !== "false")) {
    log.write("warning", `The sandbox's checkout ignores '${name}'.`);
  }
  await rm(folder, { recursive: true, force: true });
  await mkdir(folder, { recursive: true });

  const git = gitIn(folder, context);
  await git("init", "--quiet", "--template=", "--initial-branch=master");
  await git("remote", "add", "origin", repository.cloneUrl);
  const { commit, branch } = await resolveRef(git, inputs.ref, repository);
  await fetchCommit(git, commit, inputs);
  if (branch === null) {
    await git("checkout", "--quiet", "--force", "--detach", commit);
  } else {
    await git("update-ref", `refs/remotes/origin/${branch}`, commit);
    await git("checkout", "--quiet", "--force", "-B", branch, commit);
  }
  if (inputs["persist-credentials"] !== "false") {
    const credentials = Buffer.from(`x-access-token:${context.token}`).toString("base64");
    log.addMask(credentials);
    const key = `http.${new URL(repository.cloneUrl).origin}/.extraheader`;
    await git("config", key, `AUTHORIZATION: basic ${credentials}`);
  }
  log.write("output", `Checked out ${commit} into ${relative(workspace, folder) || "."}`);
}

/** Only these calls reach the bare repository: to later steps `origin` is private, as on GitHub. */
function gitIn(cwd: string, { repository, process, log }: StepContext): Git {
  if (repository.gitDir === null) {
    throw new Error("Repository not found. The job needs the permission 'contents: read'.");
  }
  const settings = [
    `url.${pathToFileURL(repository.gitDir)}.insteadOf=${repository.cloneUrl}`,
    "remote.origin.uploadpack=git -c uploadpack.allowFilter=true upload-pack",
    "core.compression=0",
    "gc.auto=0",
    "maintenance.auto=false",
  ].flatMap((setting) => ["-c", setting]);
  const env = { ...process.env, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" };
  return async (...args) => {
    const lines: string[] = [];
    const onLine = (line: string): void => void lines.push(line);
    try {
      await runProcess("git", [...settings, ...args], { ...process, cwd, env, onLine });
    } catch (error) {
      log.write("output", lines.join("\n"));
      throw error;
    }
    return lines.join("\n");
  };
}

async function resolveRef(
  git: Git,
  ref: string | undefined,
  repository: JobRepository,
): Promise<{ commit: string; branch: string | null }> {
  if (!ref) {
    return { commit: repository.sha, branch: repository.branch };
  }
  if (/^[0-9a-f]{40}$/i.test(ref)) {
    return { commit: ref, branch: null };
  }
  const names = ref.startsWith("refs/") ? [ref] : [`refs/heads/${ref}`, `refs/tags/${ref}`];
  const rows = (await git("ls-remote", "origin", ...names))
    .split("\n")
    .map((row) => row.split("\t"));
  const [commit, name] = rows.find(([, found = ""]) => names.includes(found)) ?? [];
  if (commit === undefined || name === undefined) {
    throw new Error(`A branch or tag with the name '${ref}' could not be found`);
  }
  return { commit, branch: /^refs\/heads\/(.+)/.exec(name)?.[1] ?? null };
}

async function fetchCommit(git: Git, commit: string, inputs: Inputs): Promise<void> {
  const depth = Math.max(0, Math.floor(Number(inputs["fetch-depth"] || "1")) || 0);
  const sparse = (inputs["sparse-checkout"] ?? "")
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  // A sparse checkout is also a partial clone: files outside it are not in its object store.
  const filter = inputs.filter || (sparse.length > 0 ? "blob:none" : null);
  await git(
    "fetch",
    "--quiet",
    "--no-tags",
    ...(filter === null ? [] : [`--filter=${filter}`]),
    ...(depth === 0 ? ["origin", ...ALL_HISTORY] : [`--depth=${depth}`, "origin"]),
    commit,
  );
  if (sparse.length > 0) {
    const mode = inputs["sparse-checkout-cone-mode"] === "false" ? "--no-cone" : "--cone";
    await git("sparse-checkout", "set", mode, "--", ...sparse);
  }
}
