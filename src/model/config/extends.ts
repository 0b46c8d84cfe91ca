/** Where a shared file is. `null` means the same owner, or the same path, as the file that asks. */
export interface ExtendsTarget {
  owner: string | null;
  repo: string;
  path: string | null;
}

const TARGET = /^(?:(?<owner>[\w-]+)\/)?(?<repo>[\w.-]+)(?::(?<path>[\w./-]+\.ya?ml))?$/i;

export function parseExtends(written: string): ExtendsTarget | null {
  const { owner = null, repo, path = null } = TARGET.exec(written)?.groups ?? {};
  const names = [repo, ...(path?.split("/") ?? [])];
  if (repo === undefined || names.includes("..") || repo === ".") {
    return null;
  }
  return { owner, repo, path };
}

export function extendsProblem(written: string): string | null {
  return parseExtends(written)
    ? null
    : "does not name a shared file; write `repo`, `owner/repo` or `owner/repo:path.yml`";
}
