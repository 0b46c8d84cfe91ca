import { StringDecoder } from "node:string_decoder";
import { stripVTControlCharacters } from "node:util";
import type { TestCounts } from "../../model/observation.js";
import { countsOn } from "./test-summaries.js";

/** No summary is longer, so the rest of a line is dropped unread. */
const LONGEST_LINE = 500;

/** What pnpm, Turborepo and Lerna put before each line of a package, such as `packages/a test: `. */
const PACKAGE_PREFIX = /^(?!Tests:|test result:)[\w@][\w./-]*(?:[ :][\w:-]+)?: /;

/** `node --test` counts a file that holds no test as one passing test, named after the file. */
const FILE_AS_TEST = /^(?:ok \d+ -|✔) (?:\S+|\/.+)\.[cm]?[jt]s(?: \([\d.]+ms\))?$/;

const GO_FAILURE = /^ *--- FAIL: /;
const GO_PACKAGE_END = /^(?<verdict>ok|FAIL) *\t/;

/** Adds up the summaries that test tools print, as a check's output streams by. */
export class TestOutputCounter {
  private readonly decoder = new StringDecoder("utf8");
  private counts: TestCounts | null = null;
  private failedInPackage = 0;
  private open = "";
  private previous = "";

  write(chunk: Buffer): void {
    const [first = "", ...others] = this.decoder.write(chunk).split(/[\r\n]+/);
    const lines = [this.open + first, ...others].map((line) => line.slice(0, LONGEST_LINE));
    this.open = lines.pop() ?? "";
    for (const line of lines.filter((line) => line !== "")) {
      this.read(stripVTControlCharacters(line).replace(PACKAGE_PREFIX, "").trimEnd());
    }
  }

  /** Null when nothing in the output speaks of tests. */
  end(): TestCounts | null {
    this.write(Buffer.from("\n"));
    return this.counts && { ...this.counts, passed: Math.max(0, this.counts.passed) };
  }

  private read(line: string): void {
    this.add(countsOn(line));
    // A suite that is named after a file comes straight after its own, indented tests.
    if (FILE_AS_TEST.test(line) && !this.previous.startsWith(" ")) {
      this.add({ passed: -1 });
    }
    this.previous = line;
    this.followGoPackage(line);
  }

  /** A Go test may run others that are meant to fail. Its package's verdict tells. */
  private followGoPackage(line: string): void {
    const verdict = GO_PACKAGE_END.exec(line)?.groups?.verdict;
    if (verdict === "ok" && this.failedInPackage > 0) {
      this.add({ failed: -this.failedInPackage });
    }
    if (verdict !== undefined) {
      this.failedInPackage = 0;
    } else if (GO_FAILURE.test(line)) {
      this.failedInPackage++;
    }
  }

  private add(more: Partial<TestCounts> | null): void {
    if (more !== null) {
      this.counts ??= { passed: 0, failed: 0, skipped: 0 };
      this.counts.passed += more.passed ?? 0;
      this.counts.failed += more.failed ?? 0;
      this.counts.skipped += more.skipped ?? 0;
    }
  }
}
