import type { Finding, TestsMeasure } from "../../model/observation.js";
import type { Locator } from "./locate.js";
import { type Attributes, readXml } from "./xml.js";

/** GitHub takes this many annotations in one request. */
export const LISTED_FINDINGS = 50;

const TRACE_CHARACTERS = 20_000;
const NOT_RUN = /^(?:notrun|disabled|skipped|suppressed|ignored)$/i;
const SCRIPT_PATH = /^\S+\.[cm]?[jt]s$|^\/.+\.[cm]?[jt]s$/;

interface TestCase {
  attributes: Attributes;
  skipped: "todo" | "skipped" | null;
  failure: { message: string; trace: string } | null;
}

/** Counts the test cases themselves. The totals in a report's attributes are never believed. */
export class JunitReader {
  private readonly counts = { passed: 0, failed: 0, skipped: 0 };
  private readonly passedBySuite = new Map<string, string[]>();
  private readonly failures: Finding[] = [];

  constructor(
    private readonly locator: Locator,
    private nameCharacters: number,
  ) {}

  /** False for XML of another kind. */
  read(file: string): boolean {
    const open: TestCase[] = [];
    const root = readXml(file, {
      open: (name, attributes) => {
        // A suite is a case too: one whose set-up fails may hold the failure itself.
        if (name === "testcase" || name === "testsuite") {
          open.push({ attributes, skipped: null, failure: null });
        }
        const current = open.at(-1);
        if (current && name === "skipped") {
          current.skipped = attributes.type === "todo" ? "todo" : "skipped";
        }
        const isFailure = name === "failure" || name === "error";
        if (current && isFailure) {
          current.failure ??= { message: attributes.message ?? "", trace: "" };
        }
        return isFailure;
      },
      text: (text) => {
        const failure = open.at(-1)?.failure;
        if (failure) {
          failure.trace = (failure.trace + text).slice(0, TRACE_CHARACTERS);
        }
      },
      close: (name) => {
        const closed = name === "testcase" || name === "testsuite" ? open.pop() : undefined;
        if (closed && (name === "testcase" || closed.failure !== null)) {
          this.count(closed);
        }
      },
    });
    return root === "testsuites" || root === "testsuite";
  }

  measure(): TestsMeasure {
    const passed_names = [...this.passedBySuite].map(([suite, names]) => ({ suite, names }));
    return { ...this.counts, passed_names, failures: this.failures };
  }

  private count({ attributes, skipped, failure }: TestCase): void {
    const { name = "", classname = "", status = "", result = "" } = attributes;
    if ((failure !== null || /^(?:fail|error)/i.test(status)) && skipped !== "todo") {
      this.counts.failed++;
      this.listFailure(attributes, failure?.message ?? "", failure?.trace.trim() ?? "");
    } else if (skipped !== null || NOT_RUN.test(status) || NOT_RUN.test(result)) {
      this.counts.skipped++;
    } else if (!isFileWithoutTests(name, classname)) {
      this.counts.passed++;
      this.listPassed(classname, name);
    }
  }

  private listPassed(suite: string, name: string): void {
    const names = this.passedBySuite.get(suite) ?? [];
    this.nameCharacters -= JSON.stringify(names.length === 0 ? { suite, name } : name).length + 1;
    if (this.nameCharacters >= 0) {
      names.push(name);
      this.passedBySuite.set(suite, names);
    }
  }

  private listFailure(attributes: Attributes, message: string, trace: string): void {
    if (this.failures.length >= LISTED_FINDINGS) {
      return;
    }
    const { name = "A test", classname = "", file = classname } = attributes;
    const place = this.locator.inTrace(trace, classname) ?? {
      path: this.locator.path(file),
      line: /^[1-9]\d{0,8}$/.test(attributes.line ?? "") ? Number(attributes.line) : null,
    };
    // Go's reporters say only "Failed", and leave the cause to the text.
    const cause = /^(?:failed)?$/i.test(message) ? trace || "The test failed." : message;
    this.failures.push({ level: "failure", title: name, message: cause, ...place });
  }
}

/** `node --test` reports a file that holds no test as one passing test, named after the file. */
function isFileWithoutTests(name: string, classname: string): boolean {
  return classname === "test" && SCRIPT_PATH.test(name);
}
