import { AGENT_LABEL } from "../../model/agent/attempt.js";
import type { IssueHands, LabelEvent } from "../../model/agent/remark.js";
import { type CommandRecord, commandKey } from "../../model/command-record.js";
import { hasLabel, labelValues } from "../../model/issue.js";
import type { Person } from "../../model/person.js";
import type { Unit } from "../../model/unit.js";
import { inOrderWritten } from "../commands/standing.js";

/** A person's request that an agent implement a unit. Each begins a round of attempts. */
export interface Order {
  key: string;
  person: Person | null;
}

/** What `/run Implement` is about: it stands until the label is next removed. */
export function implementOrderMark({ label_events }: IssueHands): string {
  const removal = label_events.findLast((event) => isAgentLabel(event) && !event.added);
  return `implement:${removal?.id ?? ""}`;
}

/** The latest `/run Implement`, or else the labelling. Null without the label. */
export function standingOrder(hands: IssueHands, history: readonly CommandRecord[]): Order | null {
  if (!hasLabel(hands.labels, AGENT_LABEL)) {
    return null;
  }
  const mark = implementOrderMark(hands);
  const command = inOrderWritten(history).findLast(({ about }) => about === mark);
  if (command !== undefined) {
    return { key: commandKey(command), person: command.post.author };
  }
  const event = hands.label_events.findLast(isAgentLabel);
  return { key: `label-${event?.id ?? ""}`, person: event?.added ? event.actor : null };
}

/** The key under `agents.chain` for implementing a unit. */
export function taskTypeOf(unit: Unit, labels: readonly string[]): string {
  const isDebugging = unit.mode.name === "CONTRACT" || hasLabel(labels, "bug");
  return labelValues(labels, "task")[0] ?? (isDebugging ? "debugging" : "implementation");
}

function isAgentLabel({ label }: LabelEvent): boolean {
  return hasLabel([label], AGENT_LABEL);
}
