import { below } from "./spelling.js";

/** Another name for a path: a container's mount, or a link that an earlier part made. */
export interface Alias {
  name: string;
  target: string;
}

/** The path that a name stands for. The first alias that covers it counts. */
export function throughAliases(path: string, aliases: readonly Alias[]): string {
  for (const { name, target } of aliases) {
    const rest = below(name, path);
    if (rest !== null) {
      return path === name ? target : `${target}/${rest}`;
    }
  }
  return path;
}
