import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { CsvError, type Options, parse } from "csv-parse";
import { parse as parseAll } from "csv-parse/sync";
import { firstChunk, LARGEST_VALUE, textChunks, Unreadable } from "./text.js";

const SAMPLE_ROWS = 50;
const MOST_TITLE_ROWS = 3;

/** Excel's `sep=;`, a Markdown code fence, and the mark with which DOS ends a file. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: that mark is one.
const NO_DATA = /^(?:sep=.?|```\w*|\x1a)$/i;

const LENIENT: Options = {
  record_delimiter: ["\r\n", "\n", "\r"],
  relax_column_count: true,
  relax_quotes: true,
  max_record_size: LARGEST_VALUE,
};

interface Layout {
  delimiter: string;
  header: string[];
  /** How many rows with content come before the data: the header, and any title above it. */
  leadingRows: number;
  score: number;
}

/** Calls `onRow` with each data row's cells under `columns`, and gives the columns not found. */
export async function readCsv(
  file: string,
  columns: readonly string[],
  onRow: (cells: (string | undefined)[]) => void,
): Promise<string[]> {
  const { delimiter, header, leadingRows } = layoutOf(file, columns);
  const positions = columns.map((column) => header.indexOf(plainName(column)));
  let seen = 0;
  const parser = parse({ ...LENIENT, delimiter }).on("data", (row: string[]) => {
    if (hasContent(row) && ++seen > leadingRows) {
      onRow(positions.map((position) => row[position]?.trim()));
    }
  });
  try {
    await pipeline(Readable.from(textChunks(file)), parser);
  } catch (error) {
    if (error instanceof CsvError) {
      throw new Unreadable("is not a valid table: a quotation mark is never closed");
    }
    throw error;
  }
  return columns.filter((_, index) => positions[index] === -1);
}

function layoutOf(file: string, columns: readonly string[]): Layout {
  const sample = firstChunk(file);
  if (sample.includes("\0")) {
    throw new Unreadable("is not a text table: save it as CSV, TSV or JSON");
  }
  const usual = /\.tsv$/i.test(file) ? "\t" : ",";
  return [usual, ",", ";", "\t", "|"]
    .map((delimiter) => layoutWith(delimiter, sample, columns.map(plainName)))
    .reduce((best, layout) => (layout.score > best.score ? layout : best));
}

/** The right separator yields the named columns or, failing that, many rows of one width. */
function layoutWith(delimiter: string, sample: string, names: string[]): Layout {
  const options = { ...LENIENT, delimiter, skip_records_with_error: true, to: SAMPLE_ROWS };
  const written = parseAll(sample, options).map((row) => row.map(plainName));
  const rows = written.filter(hasContent);
  const ofWidth = (width: number): number => rows.filter(({ length }) => length === width).length;
  const [width = 1] = rows
    .map(({ length }) => length)
    .sort((a, b) => ofWidth(b) - ofWidth(a) || b - a);

  const hits = rows.map((row) => names.filter((name) => row.includes(name)).length);
  const mostHits = Math.max(0, ...hits);
  const headerIndex = mostHits > 0 ? hits.indexOf(mostHits) : rowsAboveHeader(written, width);
  return {
    delimiter,
    header: rows[headerIndex] ?? [],
    leadingRows: headerIndex + 1,
    score: mostHits * (SAMPLE_ROWS + 1) + (width > 1 ? ofWidth(width) : 0),
  };
}

/** With no column's name to look for, a title shows by its shape. */
function rowsAboveHeader(written: string[][], width: number): number {
  if (width === 1) {
    return titleRows(
      written.slice(written.findIndex(hasContent)).map((row) => row.join(" ").trim()),
    );
  }
  // Spreadsheets pad a title with empty cells.
  const isFull = (row: string[]): boolean => row.length >= width && hasContent(row.slice(1));
  return Math.max(0, written.filter(hasContent).findIndex(isFull));
}

/** Above one column: a few comments, or rows of words and an empty one, before a one-word header. */
function titleRows(lines: string[]): number {
  const comments = lines.findIndex((line) => !line.startsWith("#"));
  const end = comments > 0 ? comments : lines.indexOf("");
  const title = lines.slice(0, Math.max(0, end));
  const header = lines.slice(title.length).find((line) => line !== "") ?? "";
  const isProse = title.length <= MOST_TITLE_ROWS && title.every((line) => line.includes(" "));
  return isProse && /^\p{L}\S*$/u.test(header) ? title.length : 0;
}

function hasContent(row: string[]): boolean {
  const first = row.findIndex((cell) => cell.trim() !== "");
  const isAlone = first === 0 && row.length <= 2 && !row[1]?.trim();
  return first !== -1 && !(isAlone && NO_DATA.test(row[0] ?? ""));
}

/** By way of capitals, since those of ß are SS. */
function plainName(name: string): string {
  return name
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .replace(/\s+/g, " ")
    .toUpperCase()
    .toLowerCase()
    .normalize();
}
