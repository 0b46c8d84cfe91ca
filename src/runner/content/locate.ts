import { posix } from "node:path";
import { groupBy } from "../../rules/gate/order.js";

const LONGEST_PATH = 500;

export interface Place {
  path: string | null;
  line: number | null;
}

/** Turns the paths that tools report (absolute, a URL, from a subfolder) into the repository's. */
export class Locator {
  private byName: Map<string, string[]> | null = null;

  constructor(
    private readonly root: string,
    private readonly files: readonly string[],
  ) {}

  /** `hint` is a package or class name, to choose among files of the same name. */
  path(reported: string, hint = ""): string | null {
    const path = this.relative(reported);
    const namesakes = this.named(posix.basename(path));
    if (namesakes.includes(path)) {
      return path;
    }
    const candidates = namesakes.filter((file) => file.endsWith(`/${path}`));
    const hinted = candidates.filter((file) => fitsHint(file, hint));
    const [only, ...others] = hinted.length > 0 ? hinted : candidates;
    return only !== undefined && others.length === 0 ? only : null;
  }

  /** The first place in a stack trace that lies in the repository. */
  inTrace(trace: string, hint: string): Place | null {
    const words = trace.replace(/", line (?=\d)|:line (?=\d)/g, ":").split(/[\s()"'[\]]+/);
    for (const word of words.filter(({ length }) => length <= LONGEST_PATH)) {
      const [, file, line] = /^(.+?\.\w+):([1-9]\d{0,8})/.exec(word) ?? [];
      const path = file === undefined ? null : this.path(file, hint);
      if (path !== null) {
        return { path, line: Number(line) };
      }
    }
    return null;
  }

  private relative(reported: string): string {
    const path = posix.normalize(
      unescaped(reported)
        .replace(/^file:/, "")
        .replaceAll("\\", "/"),
    );
    const prefix = `${this.root.replaceAll("\\", "/")}/`;
    return path.startsWith(prefix) ? path.slice(prefix.length) : path;
  }

  private named(name: string): string[] {
    this.byName ??= groupBy(this.files, (file) => posix.basename(file));
    return this.byName.get(name) ?? [];
  }
}

/** Go names a package by a path that ends in its folder; Java's class name ends the file's path. */
function fitsHint(file: string, hint: string): boolean {
  return hint.endsWith(`/${posix.dirname(file)}`) || file.includes(`${hint.replaceAll(".", "/")}.`);
}

function unescaped(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}
