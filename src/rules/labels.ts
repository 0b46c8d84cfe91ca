import { AGENT_LABEL } from "../model/agent/attempt.js";
import type { Config } from "../model/config/schema.js";
import { NEEDS_INFO_LABEL } from "../model/field.js";
import type { Label } from "../model/label.js";
import { MODES } from "../model/mode.js";
import { PACKET_LABEL } from "../model/packet.js";
import { recordLabel } from "../model/records/labels.js";
import { UNIT_TYPE_MEANINGS, UNIT_TYPES } from "../model/unit.js";
import { GOVERNANCE_LABEL } from "../model/weekly.js";

const BLUE = "1d76db";
const GREY = "d0d7de";
const PURPLE = "8250df";
const RED = "cf222e";
const YELLOW = "fbca04";

/** An issue form's label is applied only if it exists. */
const FOR_ISSUES: readonly Label[] = [
  ...UNIT_TYPES.map((type) =>
    label(`unit:${type}`, BLUE, `A unit of work: ${UNIT_TYPE_MEANINGS[type]}`),
  ),
  label(PACKET_LABEL, RED, "One failure, from its repro to its fix"),
  label(NEEDS_INFO_LABEL, YELLOW, "Proofgate's card has a question"),
];

const FOR_PROJECTS: readonly Label[] = [
  ...MODES.map((mode) => label(`mode:${mode}`, GREY, `Holds the unit to the rules of ${mode}`)),
  label("prio:high", RED, "Ranks first among the next moves"),
  label("prio:low", GREY, "Ranks last among the next moves"),
  label("blocked", RED, "The unit waits for something"),
  label("recurring", GREY, "The unit needs a cadence"),
  label(GOVERNANCE_LABEL, PURPLE, "The weekly review"),
];

/** The labels that mean something in a repository with this configuration, or with none. */
export function wantedLabels(config: Config | null): Label[] {
  if (config === null) {
    return [...FOR_ISSUES];
  }
  const agent = config.agents
    ? [label(AGENT_LABEL, PURPLE, "Hands the unit to a coding agent")]
    : [];
  const records = Object.keys(config.records ?? {}).map((kind) =>
    label(recordLabel(kind), PURPLE, "A record that Proofgate checks"),
  );
  return [...FOR_ISSUES, ...FOR_PROJECTS, ...agent, ...records];
}

function label(name: string, color: string, description: string): Label {
  return { name, color, description };
}
