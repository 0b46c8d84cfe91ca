import type { SecretsPolicy } from "../../model/config/gate.js";
import type { PostedError } from "../../model/ingest/error.js";
import type { FindingInput } from "../../model/ingest/finding.js";
import { INGEST_LIMITS, type Sighting } from "../../model/ingest/report.js";
import { SEVERITIES, type Severity } from "../../model/proposals/family.js";
import { LONGEST_SECRET, redact } from "../../model/secrets.js";
import { wordsOf } from "../fields/answers.js";
import { prose } from "../gate/words.js";
import { fingerprintOf, templateOf } from "./fingerprint.js";

const { summaryLength, detailLength } = INGEST_LIMITS;
const TYPE_LENGTH = 100;

interface Source {
  reporter: string;
  secrets: SecretsPolicy;
}

/** One sighting for each kind, with its first error as the sample. */
export function groupErrors(errors: readonly PostedError[], source: Source): Sighting[] {
  const kinds = new Map<string, Sighting>();
  for (const error of errors) {
    const fingerprint = kindOf(error, source.secrets);
    const kind = kinds.get(fingerprint) ?? firstSighting(fingerprint, error, source);
    const severity = graver(kind.severity, error.severity);
    kinds.set(fingerprint, { ...kind, severity, count: kind.count + 1 });
  }
  return [...kinds.values()];
}

export function sightingOfFinding(finding: FindingInput, { reporter, secrets }: Source): Sighting {
  const summary = prose(kept(finding.title, summaryLength, secrets));
  const paths = [...new Set(finding.paths)].map((path) => redact(path, secrets));
  const detail = kept(finding.detail ?? "", detailLength, secrets);
  return {
    fingerprint: fingerprintOf("finding", wordsOf(summary)),
    severity: finding.severity,
    count: 1,
    sample: { summary, detail, type: null, paths, unit: finding.unit ?? null, reporter },
  };
}

function kindOf({ fingerprint, type, message }: PostedError, secrets: SecretsPolicy): string {
  return fingerprint === null
    ? fingerprintOf(type, templateOf(kept(message, summaryLength, secrets)))
    : fingerprintOf(fingerprint);
}

function firstSighting(fingerprint: string, error: PostedError, source: Source): Sighting {
  const { reporter, secrets } = source;
  const type = error.type && prose(kept(error.type, TYPE_LENGTH, secrets));
  const summary = prose(kept(error.message, summaryLength, secrets));
  const detail = kept(error.stack ?? "", detailLength, secrets);
  const sample = { summary, detail, type, paths: [], unit: null, reporter };
  return { fingerprint, severity: error.severity, count: 0, sample };
}

/** Redacted before it is cut, since half a credential no longer looks like one. */
function kept(text: string, length: number, secrets: SecretsPolicy): string {
  return redact(text.slice(0, length + LONGEST_SECRET), secrets).slice(0, length);
}

function graver(one: Severity, other: Severity): Severity {
  return SEVERITIES.indexOf(other) > SEVERITIES.indexOf(one) ? other : one;
}
