import type { ProjectEndpoint } from "../../model/config/lookup.js";
import { isActive } from "../../model/config/project.js";
import type { Config } from "../../model/config/schema.js";
import type { Mode } from "../../model/mode.js";
import { nearest } from "../../model/nearest.js";
import type { InputValues, Operator } from "../../model/operator.js";
import type { Unit } from "../../model/unit.js";
import { namedEndpoint } from "../attest/endpoint.js";
import { isRunnable, SMOKE } from "../runs/operators.js";
import { BY_AGENTS } from "./by-agents.js";
import { legalOperators, operatorNamed, operatorsOf } from "./catalog.js";
import { endpointFilter, howToProve } from "./endpoints.js";
import { resolveInputs, type WrittenInputs } from "./inputs.js";
import { listed, quoted, type Refusal } from "./words.js";

export interface Written extends WrittenInputs {
  /** An operator, then an endpoint or a project. Either may be left out. */
  names: string[];
}

export interface RequestFacts {
  config: Pick<Config, "operators" | "projects" | "secrets" | "agents">;
  endpoints: readonly ProjectEndpoint[];
  /** The modes of the units that it is asked for. */
  modes: readonly Unit["mode"][];
}

/** A request that may be carried out. */
export interface OperatorRequest {
  operator: Operator;
  /** No operator was named, so every kind of endpoint that a machine can run is meant. */
  implied: boolean;
  endpoint_id: string | null;
  /** Null unless one was named. */
  project_id: string | null;
  inputs: InputValues;
  mode: Mode;
  advice: string | null;
}

export function decideRequest(written: Written, facts: RequestFacts): OperatorRequest | Refusal {
  const operators = operatorsOf(facts.config);
  const named = operatorNamed(operators, written.names[0] ?? "");
  const operator = named ?? operatorNamed(operators, SMOKE);
  const [name, extra] = written.names.slice(named === null ? 0 : 1);
  if (operator === null) {
    throw new TypeError(`${SMOKE} is missing from the built-in operators.`);
  }
  const choices = choicesFor(operator, facts);
  const endpoint_id = idNamed(choices.endpoints, name);
  const project_id = endpoint_id === null ? idNamed(choices.projects, name) : null;
  if (name !== undefined && endpoint_id === null && project_id === null) {
    const known =
      named === null
        ? unknownName(name, usable(operators, facts.modes), choices)
        : strayWord(name, operator, choices);
    return {
      refusal: notRunnable(name, facts) ?? (named === null ? needsAgents(name) : null) ?? known,
    };
  }

  const against = facts.modes.filter((mode) => !operator.mode_ids.includes(mode.name));
  const labelled = against.find(({ source }) => source === "label");
  if (labelled !== undefined) {
    const legal = listed(usable(operators, facts.modes));
    return {
      refusal: `${quoted(operator.op_id)} is not legal in ${labelled.name}, the unit's labelled mode. The legal operators are ${legal}.`,
    };
  }
  if (extra !== undefined) {
    return { refusal: strayWord(extra, operator, { endpoints: [], projects: [] }) };
  }
  const resolved = resolveInputs(operator, written, facts.config.secrets);
  if ("refusal" in resolved) {
    return resolved;
  }
  const fitting = facts.modes.find((mode) => !against.includes(mode));
  return {
    operator,
    implied: named === null,
    endpoint_id,
    project_id,
    inputs: resolved.values,
    mode: fitting?.name ?? ownMode(operator),
    advice: against[0] ? adviceOn(operator, against[0].name) : null,
  };
}

/** The ids that may follow an operator's name. */
interface Choices {
  endpoints: string[];
  projects: string[];
}

function choicesFor(operator: Operator, { config, endpoints }: RequestFacts): Choices {
  const takes = ({ endpoint }: ProjectEndpoint): boolean =>
    operator.op_id === "MachineRunbookSpec" || (takesRunnable(operator) && isRunnable(endpoint));
  return {
    endpoints: [...new Set(endpoints.filter(takes).map(({ endpoint }) => endpoint.endpoint_id))],
    projects: config.projects
      .filter(
        ({ project_id, state }) =>
          isActive(state) && project_id === (operator.project_id ?? project_id),
      )
      .map(({ project_id }) => project_id),
  };
}

function idNamed(ids: readonly string[], name: string | undefined): string | null {
  return ids.find((id) => id.toLowerCase() === name?.toLowerCase()) ?? null;
}

function notRunnable(name: string, { endpoints }: RequestFacts): string | null {
  const endpoint = namedEndpoint(name, endpoints)?.endpoint;
  return endpoint === undefined || isRunnable(endpoint) ? null : howToProve(endpoint);
}

function needsAgents(name: string): string | null {
  const op_id = idNamed(
    BY_AGENTS.map((each) => each.op_id),
    name,
  );
  return (
    op_id &&
    `${quoted(op_id)} needs a coding agent, and the configuration has no \`agents:\` section.`
  );
}

/** With no unit to give one: the mode of work that has none, if it is legal there. */
function ownMode({ mode_ids }: Operator): Mode {
  return mode_ids.includes("TOOLSMITH") ? "TOOLSMITH" : (mode_ids[0] ?? "TOOLSMITH");
}

function takesRunnable({ op_id }: Operator): boolean {
  const others = ["MinimalReproExtraction", "DebugPacketCreate"];
  return endpointFilter(op_id) !== null || others.includes(op_id);
}

/** Those that no labelled mode forbids. */
function usable(operators: readonly Operator[], modes: RequestFacts["modes"]): string[] {
  const labelled = modes.filter(({ source }) => source === "label");
  const legal = labelled.reduce((left, { name }) => legalOperators(left, name), [...operators]);
  return legal.map(({ op_id }) => op_id);
}

function unknownName(
  name: string,
  operatorIds: string[],
  { endpoints, projects }: Choices,
): string {
  const guess = nearest(name, [...operatorIds, ...endpoints, ...projects]);
  return [
    `${quoted(name)} is no operator or endpoint that can run here.`,
    ...(guess === null ? [] : [`Did you mean ${quoted(guess)}?`]),
    ...(endpoints.length > 0 ? [`The endpoints are ${listed(endpoints)}.`] : []),
    `The operators are ${listed(operatorIds)}.`,
  ].join(" ");
}

function strayWord(word: string, operator: Operator, { endpoints, projects }: Choices): string {
  const project = nearest(word, projects);
  if (project !== null && nearest(word, endpoints) === null) {
    return `${quoted(word)} is no active project. Did you mean ${quoted(project)}?`;
  }
  if (endpoints.length > 0) {
    return `${quoted(word)} is no endpoint that can run here. Those that can are ${listed(endpoints)}.`;
  }
  const fix =
    operator.inputs.length > 0
      ? `Give inputs as ${listed(operator.inputs.map(({ name }) => `${name}=VALUE`))}.`
      : "Put any remark on the next line.";
  return `${quoted(word)} means nothing to ${quoted(operator.op_id)}. ${fix}`;
}

function adviceOn({ op_id, mode_ids }: Operator, guessed: Mode): string {
  return `This looks like ${guessed} work, and ${quoted(op_id)} is meant for ${mode_ids.join(" or ")}. A guessed mode only advises: a \`mode:\` label enforces one.`;
}
