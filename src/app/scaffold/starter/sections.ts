/**
 * The lines of a table in a TOML file, or of a section in an INI file. TOML may also write part of a
 * table's name before each key, as in `optional-dependencies.test = []` under `[project]`.
 */
export function section(text: string, name: string): string {
  const lines: string[] = [];
  let heading = "";
  for (const line of text.split(/\r?\n/)) {
    const opened = /^\[+([^\]]+)\]/.exec(line)?.[1];
    const dotted = heading === "" ? line : `${heading}.${line}`;
    if (opened !== undefined) {
      heading = opened.trim();
    } else if (heading === name) {
      lines.push(line);
    } else if (name.length > heading.length && dotted.startsWith(`${name}.`)) {
      lines.push(dotted.slice(name.length + 1));
    }
  }
  return lines.join("\n");
}
