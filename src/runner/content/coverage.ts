import type { CoverageMeasure } from "../../model/observation.js";
import { textLines, Unreadable } from "./text.js";
import { type Attributes, readXml } from "./xml.js";

/** A report that gives only a rate is read as so many lines in ten thousand. */
const RATE_SCALE = 10_000;

/**
 * Counts the lines one by one. A report's own totals serve only where it lists none. Null for a file
 * of another format.
 */
export function readLcov(file: string): CoverageMeasure | null {
  const listed = { lines: 0, covered: 0 };
  const totals = { lines: 0, covered: 0 };
  let [hasText, hasRecord] = [false, false];
  for (const line of textLines(file)) {
    hasText ||= line.trim() !== "";
    hasRecord ||= /^\s*(?:TN|SF|DA|LF|LH):/.test(line);
    const [, key, first, second] = /^\s*(DA|LF|LH):(\d+)(?:,(\d+))?/.exec(line) ?? [];
    if (key === "DA") {
      listed.lines++;
      listed.covered += Number(second) > 0 ? 1 : 0;
    } else if (key !== undefined) {
      totals[key === "LF" ? "lines" : "covered"] += Number(first);
    }
  }
  return hasText && !hasRecord ? null : plausible(listed.lines > 0 ? listed : totals);
}

export function readCobertura(file: string): CoverageMeasure | null {
  const listed = { lines: 0, covered: 0 };
  let totals = listed;
  let inMethods = false;
  let isClover = false;
  const root = readXml(file, {
    open: (name, attributes, parent) => {
      // A method repeats lines that its class lists too.
      inMethods ||= name === "methods";
      // Clover's root and lines have the same names as Cobertura's, and other attributes.
      isClover ||= parent === "coverage" && name === "project";
      if (parent === null) {
        totals = totalsOf(attributes);
      } else if (name === "line" && !inMethods) {
        listed.lines++;
        listed.covered += Number(attributes.hits) > 0 ? 1 : 0;
      }
      return false;
    },
    close: (name) => {
      inMethods &&= name !== "methods";
    },
  });
  if (root !== "coverage" || isClover) {
    return null;
  }
  return plausible(listed.lines > 0 ? listed : totals);
}

function totalsOf(attributes: Attributes): CoverageMeasure {
  const lines = Number(attributes["lines-valid"] ?? RATE_SCALE);
  const covered = attributes["lines-covered"] ?? Number(attributes["line-rate"]) * lines;
  return { lines, covered: Math.round(Number(covered)) };
}

function plausible(measure: CoverageMeasure): CoverageMeasure {
  const { lines, covered } = measure;
  if (!Number.isSafeInteger(lines) || !(covered >= 0 && covered <= lines)) {
    throw new Unreadable("gives no usable count of covered lines");
  }
  return measure;
}
