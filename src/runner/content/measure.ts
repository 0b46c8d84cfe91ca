import { join } from "node:path";
import { clip } from "../../markdown/text.js";
import type { ArtifactSpec } from "../../model/config/artifact.js";
import type {
  ContentMeasure,
  CoverageMeasure,
  Finding,
  FindingsMeasure,
} from "../../model/observation.js";
import { messageOf } from "../../model/user-error.js";
import { hasTableGate } from "../../rules/status/gates.js";
import { findMatches } from "../artifacts/find.js";
import type { HashedFile } from "../artifacts/hash.js";
import { readCobertura, readLcov } from "./coverage.js";
import { readJson } from "./json.js";
import { JunitReader } from "./junit.js";
import type { Locator } from "./locate.js";
import { addSarif } from "./sarif.js";
import { TableReader } from "./table.js";
import { TextSearch, textChunks, Unreadable } from "./text.js";

const LISTED_PROBLEMS = 3;
const TITLE_CHARACTERS = 200;
const MESSAGE_CHARACTERS = 1_000;

/** With no gate that needs them, rows are counted only where that takes no time. */
const FREE_COUNT = { files: 100, bytes: 2 * 1024 * 1024, name: /\.(?:[ct]sv|jsonl|ndjson)$/i };

const USUAL_NAMES = {
  table: /\.(?:[ct]sv|jsonl?|ndjson)$/i,
  json: /\.(?:jsonl?|ndjson)$/i,
  junit: /\.xml$/i,
  sarif: /\.(?:sarif|json)$/i,
  lcov: /\.(?:info|lcov)$/i,
  cobertura: /\.xml$/i,
};

const COVERAGE = {
  lcov: { read: readLcov, name: "an LCOV report" },
  cobertura: { read: readCobertura, name: "a Cobertura report" },
};

export interface ContentContext {
  /** The work folder's real path. */
  root: string;
  locator: Locator;
  /** One report's share of the manifest, for the names of its passed tests. */
  nameCharacters: number;
  /** Redacts what is quoted from a file. */
  clean(text: string): string;
}

export interface ArtifactFiles {
  matched: HashedFile[];
  written: HashedFile[];
}

/** Measures what the artifact's gates ask about. Judging the measurements is for rules/status. */
export async function measureContent(
  spec: ArtifactSpec,
  files: ArtifactFiles,
  context: ContentContext,
): Promise<{ content: ContentMeasure; rows: Map<string, number> }> {
  const measurer = new Measurer(spec, context);
  if (files.matched.length > 0) {
    await measurer.searchTexts(files.matched);
    await measurer.countRows(files.matched);
    await measurer.applySchema(files.matched);
    await measurer.readReports(files);
  }
  return { content: measurer.content, rows: measurer.rows };
}

/** Its validator is a hundred modules, which a run with no such gate is spared. */
export function loadSchemaGate(): Promise<typeof import("./json-schema.js")> {
  return import("./json-schema.js");
}

class Measurer {
  readonly rows = new Map<string, number>();
  readonly content: ContentMeasure = {
    unreadable: [],
    texts_found: null,
    table: null,
    schema_violations: null,
    tests: null,
    findings: null,
    coverage: null,
  };

  constructor(
    private readonly spec: ArtifactSpec,
    private readonly context: ContentContext,
  ) {}

  async searchTexts(files: HashedFile[]): Promise<void> {
    if (this.spec.contains.length === 0) {
      return;
    }
    const search = new TextSearch(this.spec.contains);
    await this.readEach(files, (file) => {
      search.startAnew();
      for (const chunk of search.isDone ? [] : textChunks(file)) {
        search.push(chunk);
      }
    });
    this.content.texts_found = [...search.found];
  }

  async countRows(files: HashedFile[]): Promise<void> {
    const reader = new TableReader(this.spec);
    const count = async (file: string, path: string): Promise<void> => {
      this.rows.set(path, await reader.read(file));
    };
    if (!hasTableGate(this.spec)) {
      for (const { path } of freeToCount(files)) {
        // No gate asks, so a table that can't be read is no fault: it just has no count.
        await count(join(this.context.root, path), path).catch(() => undefined);
      }
    } else if (await this.readEach(likeliest(files, USUAL_NAMES.table), count)) {
      const table = reader.measure();
      const repeated = table.first_duplicate && this.quote(table.first_duplicate, TITLE_CHARACTERS);
      this.content.table = { ...table, first_duplicate: repeated };
    }
  }

  async applySchema(files: HashedFile[]): Promise<void> {
    const schema = this.spec.json_schema;
    if (schema === null) {
      return;
    }
    const { compileJsonSchema } = await loadSchemaGate();
    let violationIn: (file: string) => string | null;
    try {
      violationIn = compileJsonSchema(typeof schema === "string" ? this.schemaAt(schema) : schema);
    } catch (error) {
      this.complain(typeof schema === "string" ? schema : "The json_schema gate", error);
      return;
    }
    const violations: string[] = [];
    await this.readEach(likeliest(files, USUAL_NAMES.json), (file, path) => {
      const violation = violations.length < LISTED_PROBLEMS ? violationIn(file) : null;
      if (violation !== null) {
        violations.push(this.quote(`${path} does not fit its JSON Schema: ${violation}.`));
      }
    });
    this.content.schema_violations = violations;
  }

  /** An old report beside a new one must neither lend it passed tests nor burden it with failures. */
  async readReports({ matched, written }: ArtifactFiles): Promise<void> {
    const { format, allow_existing } = this.spec;
    if (format === null) {
      return;
    }
    const isStale = !allow_existing && written.length === 0;
    const reports = likeliest(allow_existing || isStale ? matched : written, USUAL_NAMES[format]);
    if (format === "junit") {
      await this.readTests(reports, isStale ? 0 : this.context.nameCharacters);
    } else if (format === "sarif") {
      await this.readFindings(reports);
    } else {
      await this.readCoverage(reports, format);
    }
  }

  private async readTests(files: HashedFile[], nameCharacters: number): Promise<void> {
    const reader = new JunitReader(this.context.locator, nameCharacters);
    const isReport: boolean[] = [];
    if (!(await this.readEach(files, (file) => isReport.push(reader.read(file))))) {
      return;
    }
    if (!isReport.includes(true)) {
      this.complain(this.spec.path, new Unreadable("is not a JUnit report"));
      return;
    }
    const tests = reader.measure();
    this.content.tests = {
      ...tests,
      passed_names: tests.passed_names.map(({ suite, names }) => ({
        suite: this.context.clean(suite),
        names: names.map(this.context.clean),
      })),
      failures: this.quoteFindings(tests.failures),
    };
  }

  private async readFindings(files: HashedFile[]): Promise<void> {
    const findings: FindingsMeasure = { errors: 0, warnings: 0, listed: [] };
    if (await this.readEach(files, (file) => addSarif(findings, file, this.context.locator))) {
      this.content.findings = { ...findings, listed: this.quoteFindings(findings.listed) };
    }
  }

  /** Tools write several formats into one folder, so a file of another one is passed over. */
  private async readCoverage(files: HashedFile[], format: keyof typeof COVERAGE): Promise<void> {
    const { read, name } = COVERAGE[format];
    const measures: CoverageMeasure[] = [];
    const add = (file: string): void => {
      const measure = read(file);
      if (measure !== null) {
        measures.push(measure);
      }
    };
    if (!(await this.readEach(files, add))) {
      return;
    }
    if (measures.length === 0) {
      this.complain(
        this.spec.path,
        new Unreadable(`is not ${name}; have the tool write that format`),
      );
      return;
    }
    this.content.coverage = {
      lines: measures.reduce((sum, { lines }) => sum + lines, 0),
      covered: measures.reduce((sum, { covered }) => sum + covered, 0),
    };
  }

  private schemaAt(path: string): unknown {
    if (findMatches(this.context.root, path).length === 0) {
      throw new Unreadable("is named as a JSON Schema, but is not in the repository");
    }
    return readJson(join(this.context.root, path));
  }

  /** Whether every file could be read. */
  private async readEach(
    files: HashedFile[],
    read: (file: string, path: string) => unknown,
  ): Promise<boolean> {
    let allRead = true;
    for (const { path } of files) {
      try {
        await read(join(this.context.root, path), path);
      } catch (error) {
        allRead = false;
        this.complain(path, error);
      }
    }
    return allRead;
  }

  private complain(subject: string, error: unknown): void {
    const problem =
      error instanceof Unreadable ? error.message : `could not be read (${messageOf(error)})`;
    if (this.content.unreadable.length < LISTED_PROBLEMS) {
      this.content.unreadable.push(this.quote(`${subject} ${problem}.`));
    }
  }

  private quoteFindings(findings: Finding[]): Finding[] {
    return findings.map((finding) => ({
      ...finding,
      title: this.quote(finding.title, TITLE_CHARACTERS),
      message: this.quote(finding.message),
    }));
  }

  /** Redacted before it is cut, since half a secret would no longer be recognised. */
  private quote(text: string, characters = MESSAGE_CHARACTERS): string {
    return clip(this.context.clean(text), characters);
  }
}

/** A folder of reports holds other files too. Where some have the usual ending, only they count. */
function likeliest(files: HashedFile[], name: RegExp): HashedFile[] {
  const named = files.filter(({ path }) => name.test(path));
  return named.length > 0 ? named : files;
}

function freeToCount(files: HashedFile[]): HashedFile[] {
  const tables = files.filter(({ path }) => FREE_COUNT.name.test(path));
  const bytes = tables.reduce((sum, file) => sum + file.bytes, 0);
  return tables.length <= FREE_COUNT.files && bytes <= FREE_COUNT.bytes ? tables : [];
}
