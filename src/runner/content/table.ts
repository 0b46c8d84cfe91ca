import type { ArtifactSpec } from "../../model/config/artifact.js";
import { sha256 } from "../../model/digest.js";
import type { TableMeasure } from "../../model/observation.js";
import { readCsv } from "./csv.js";
import { JSON_LINES_NAME, jsonRows } from "./json-rows.js";
import { firstChunk } from "./text.js";

/** A longer value is remembered by its digest. */
const LONGEST_KEPT_VALUE = 64;

/** Counts rows and looks for repeated values, over all the files of one artifact. */
export class TableReader {
  private readonly columns: string[];
  private readonly seen: (Set<string> | null)[];
  private readonly missing = new Set<string>();
  private readonly otherSpellings = new Set<string>();
  private rows = 0;
  private duplicates = 0;
  private firstDuplicate: string | null = null;

  constructor(spec: Pick<ArtifactSpec, "columns" | "unique">) {
    this.columns = [...new Set([...spec.columns, ...spec.unique])];
    this.seen = this.columns.map((column) => (spec.unique.includes(column) ? new Set() : null));
  }

  /** Gives the number of rows in this file. */
  async read(file: string): Promise<number> {
    const before = this.rows;
    const missing = isJson(file)
      ? this.readJson(file)
      : await readCsv(file, this.columns, (cells) => this.addRow(cells));
    for (const column of missing) {
      this.missing.add(column);
    }
    return this.rows - before;
  }

  measure(): TableMeasure {
    return {
      rows: this.rows,
      missing_columns: [...this.missing],
      ...(this.otherSpellings.size > 0 && { other_spellings: [...this.otherSpellings] }),
      duplicates: this.duplicates,
      first_duplicate: this.firstDuplicate,
    };
  }

  /** JSON has no header: a column is there when every row has the key. */
  private readJson(file: string): string[] {
    const before = this.rows;
    const missing = new Set<string>();
    for (const row of jsonRows(file)) {
      const cells = this.columns.map((column) => cellOf(row, column));
      for (const column of this.columns.filter((_, index) => cells[index] === undefined)) {
        if (!missing.has(column)) {
          this.noteSpelling(row, column);
        }
        missing.add(column);
      }
      this.addRow(cells);
    }
    return this.rows === before ? this.columns : [...missing];
  }

  /** Programs that read JSON mind a key's letter case, so the gate does too, and says so. */
  private noteSpelling(row: unknown, column: string): void {
    const keys = typeof row === "object" && row !== null ? Object.keys(row) : [];
    const key = keys.find((key) => key.toLowerCase() === column.toLowerCase());
    if (key !== undefined) {
      this.otherSpellings.add(key);
    }
  }

  private addRow(cells: (string | undefined)[]): void {
    this.rows++;
    for (const [index, cell] of cells.entries()) {
      const seen = this.seen[index];
      if (cell === undefined || !seen) {
        continue;
      }
      const key = cell.length > LONGEST_KEPT_VALUE ? sha256(cell) : cell;
      if (seen.has(key)) {
        this.duplicates++;
        this.firstDuplicate ??= `${this.columns[index]} = ${cell}`;
      }
      seen.add(key);
    }
  }
}

function isJson(file: string): boolean {
  if (/\.json$/i.test(file) || JSON_LINES_NAME.test(file)) {
    return true;
  }
  return !/\.[ct]sv$/i.test(file) && /^\s*[[{]/.test(firstChunk(file));
}

function cellOf(row: unknown, column: string): string | undefined {
  if (typeof row !== "object" || row === null || !Object.hasOwn(row, column)) {
    return undefined;
  }
  const value: unknown = Reflect.get(row, column);
  return typeof value === "string" ? value : JSON.stringify(value);
}
