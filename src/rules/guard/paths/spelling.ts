import { isKnown } from "../marks.js";

/** Joins without tidying, since `link/..` is not the folder that `link` is in. */
export function absolute(cwd: string, path: string): string {
  const startsUnknown = path !== "" && !isKnown(path.slice(0, 1));
  return path.startsWith("/") || startsUnknown ? path : `${cwd}/${path}`;
}

export function baseName(path: string): string {
  return path.split("/").findLast((name) => name !== "") ?? "";
}

export function folderOf(path: string): string {
  const end = path.replace(/(?<!\/)\/+$/, "").lastIndexOf("/");
  return end === -1 ? "." : path.slice(0, Math.max(end, 1));
}

/** The rest of `path` below `folder`: empty for the folder itself, null when it is elsewhere. */
export function below(folder: string, path: string): string | null {
  if (path === folder) {
    return "";
  }
  const prefix = folder.endsWith("/") ? folder : `${folder}/`;
  return path.startsWith(prefix) ? path.slice(prefix.length) : null;
}

export function hasWildcard(path: string): boolean {
  return /[*?[]/.test(path);
}
