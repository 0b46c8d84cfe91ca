import { mkdtemp, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";

const NAMES = ["OUTPUT", "ENV", "PATH", "STATE", "STEP_SUMMARY"];

/** The files through which one step speaks to the runner. */
export interface CommandFiles {
  /** GITHUB_OUTPUT and its kin. */
  env: Record<string, string>;
  read(): Promise<{
    outputs: Record<string, string>;
    env: Record<string, string>;
    paths: string[];
    summary: string;
  }>;
}

export async function createCommandFiles(temp: string): Promise<CommandFiles> {
  const folder = await mkdtemp(join(temp, "commands-"));
  await Promise.all(NAMES.map((name) => writeFile(join(folder, name), "")));
  // A step may delete its own files, which then say nothing.
  const read = (name: string): Promise<string> =>
    readFile(join(folder, name), "utf8").catch(() => "");
  return {
    env: Object.fromEntries(NAMES.map((name) => [`GITHUB_${name}`, join(folder, name)])),
    read: async () => ({
      outputs: parseAssignments(await read("OUTPUT")),
      env: parseAssignments(await read("ENV")),
      paths: (await read("PATH")).split(/\r?\n/).filter((line) => line !== ""),
      summary: await read("STEP_SUMMARY"),
    }),
  };
}

/** Reads `name=value` lines and `name<<DELIMITER` blocks. */
function parseAssignments(text: string): Record<string, string> {
  const values = new Map<string, string>();
  const lines = text.split(/\r?\n/);
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? "";
    const {
      name,
      operator,
      rest = "",
    } = /^(?<name>.+?)(?<operator>=|<<)(?<rest>.*)$/s.exec(line)?.groups ?? {};
    if (name === undefined) {
      if (line !== "") {
        throw new Error(`Unable to process a file command. Invalid format '${line}'`);
      }
    } else if (operator === "=") {
      values.set(name, rest);
    } else {
      const end = lines.indexOf(rest, index + 1);
      if (end === -1) {
        throw new Error(`Unable to process a file command. Matching delimiter not found '${rest}'`);
      }
      values.set(name, lines.slice(index + 1, end).join("\n"));
      index = end;
    }
  }
  return Object.fromEntries(values);
}
