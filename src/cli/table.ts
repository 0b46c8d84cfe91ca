import { stripVTControlCharacters } from "node:util";
import { colour, print } from "./output.js";

/** Cells may be coloured. Users' text in them must be `printable` already. */
export function printTable(headings: string[], rows: string[][]): void {
  const widths = headings.map((heading, column) =>
    Math.max(heading.length, ...rows.map((row) => widthOf(row[column] ?? ""))),
  );
  function lineOf(cells: string[]): string {
    const padded = cells.map((cell, at) => cell + " ".repeat((widths[at] ?? 0) - widthOf(cell)));
    return padded.join("  ").trimEnd();
  }
  print([colour.bold(lineOf(headings)), ...rows.map(lineOf)].join("\n"));
}

function widthOf(cell: string): number {
  return stripVTControlCharacters(cell).length;
}
