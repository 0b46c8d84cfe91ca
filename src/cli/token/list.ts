import { namedTokens } from "../../app/tokens/manage.js";
import { colour, EXIT, print, printJson } from "../output.js";
import { withStore } from "../store.js";

const HEADINGS = ["NAME", "ROLE", "CREATED", "LAST USED", "REPOSITORIES"];

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const tokens = await withStore(namedTokens);
  if (options.json) {
    printJson({ tokens });
  } else if (tokens.length === 0) {
    print("There is no token. `proofgate token create NAME` makes one.");
  } else {
    printTable(
      tokens.map(({ name, role, created_at, last_used_at, repositories }) => [
        name,
        role,
        created_at.slice(0, 10),
        last_used_at?.slice(0, 10) ?? "never",
        repositories?.join(", ") ?? "all",
      ]),
    );
  }
  return EXIT.ok;
}

function printTable(rows: string[][]): void {
  const widths = HEADINGS.map((heading, column) =>
    Math.max(heading.length, ...rows.map((row) => row[column]?.length ?? 0)),
  );
  function lineOf(cells: string[]): string {
    const padded = cells.map((cell, column) => cell.padEnd(widths[column] ?? 0));
    return padded.join("  ").trimEnd();
  }
  print([colour.bold(lineOf(HEADINGS)), ...rows.map(lineOf)].join("\n"));
}
