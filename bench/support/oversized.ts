import { crc32, deflateRawSync } from "node:zlib";
import { Zip, type ZipInputFile } from "fflate";
import { dump } from "js-yaml";
import { MANIFEST_PATH } from "../../src/model/manifest.js";

const MB = 1024 * 1024;

export interface Oversized {
  what: string;
  /** Who reads it: `proofgate validate`, or the App's reader of units or of artifacts. */
  kind: "configuration" | "unit" | "artifact";
  make(): string | Buffer;
  /** The words in which the refusal must name the limit. */
  names: string;
}

export const OVERSIZED: Oversized[] = [
  {
    what: "a configuration of 50 MB",
    kind: "configuration",
    make: () => `version: 1\n${"# more\n".repeat((50 * MB) / 7)}`,
    names: "limit of 1 MB",
  },
  {
    what: "a configuration 400,000 levels deep",
    kind: "configuration",
    make: () => `version: 1\nx-deep: ${"[".repeat(400_000)}${"]".repeat(400_000)}\n`,
    names: "limit of 50",
  },
  {
    what: "100,000 YAML aliases",
    kind: "configuration",
    make: () => `version: 1\nx-one: &one 1\nx-all: [${times(100_000, () => "*one").join(",")}]\n`,
    names: "limit of 1000 aliases",
  },
  {
    what: "a YAML alias bomb",
    kind: "configuration",
    make: aliasBomb,
    names: "expand past the limit of 4 MB",
  },
  {
    what: "5,000 projects",
    kind: "configuration",
    make: () => configOf(5_000, 1),
    names: "projects, and the limit is 200",
  },
  {
    what: "10,000 endpoints",
    kind: "configuration",
    make: () => configOf(100, 100),
    names: "endpoints, and the limit is 2000",
  },
  {
    what: "a unit with 5,000 globs",
    kind: "unit",
    make: () => unitOf(times(5_000, (index) => `src/${index}/*`)),
    names: "may have 500 globs",
  },
  {
    what: "a glob of 60,000 characters",
    kind: "unit",
    make: () => unitOf(["a/*".repeat(20_000)]),
    names: "limit of 1000 characters",
  },
  {
    what: "a glob whose braces expand a billion ways",
    kind: "unit",
    make: () => unitOf(["{a,b,c}".repeat(19)]),
    names: "limit of 100 alternatives",
  },
  {
    what: "a zip bomb of 40 GB",
    kind: "artifact",
    make: () =>
      zipOf(
        times(4_000, (index) => `logs/${index}.log`),
        Buffer.alloc(10 * MB),
      ),
    names: "limit of 500 MB unzipped",
  },
  {
    what: "an artifact of 60,000 entries",
    kind: "artifact",
    make: () =>
      zipOf(
        times(60_000, (index) => `logs/${index}.log`),
        Buffer.of(0),
      ),
    names: "limit of 5,000 entries",
  },
  {
    what: "a manifest of 100 MB",
    kind: "artifact",
    make: () => zipOf([MANIFEST_PATH], Buffer.alloc(100 * MB, " ")),
    names: "limit of 20 MB",
  },
  {
    what: "a manifest of six million values",
    kind: "artifact",
    make: () => zipOf([MANIFEST_PATH], Buffer.from(`[${"{},".repeat(6_000_000)}{}]`)),
    names: "limit of 500,000 values",
  },
];

function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** Thirty levels of ten aliases each. */
function aliasBomb(): string {
  const level = (index: number): string =>
    `x-${index + 1}: &a${index + 1} [${times(10, () => `*a${index}`).join(",")}]\n`;
  return `version: 1\nx-0: &a0 text\n${times(30, level).join("")}`;
}

function configOf(projects: number, endpointsInEach: number): string {
  const projectOf = (index: number): object => {
    const endpoints = times(endpointsInEach, (each) => ({
      endpoint_id: `e${index}-${each}`,
      check_method: "make",
    }));
    return { project_id: `p${index}`, vac_chains: [{ vac_id: `v${index}`, endpoints }] };
  };
  return dump({ version: 1, projects: times(projects, projectOf) });
}

function unitOf(globs: string[]): string {
  return `Objective: The site builds.\nNext pointer: Build it.\n\n### Scope\n\n${globs.join("\n")}\n`;
}

/** Every file has the same content, which is compressed only once. */
function zipOf(names: string[], content: Buffer): Buffer {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((_error, chunk) => chunks.push(chunk));
  const [deflated, crc] = [deflateRawSync(content), crc32(content)];
  for (const filename of names) {
    const file: ZipInputFile = { filename, size: content.length, crc, compression: 8 };
    zip.add(file);
    file.ondata?.(null, deflated, true);
  }
  zip.end();
  return Buffer.concat(chunks);
}
