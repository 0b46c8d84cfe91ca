import type { CommandRecord } from "../../model/command-record.js";
import type { Approval, GateFacts, Statement } from "../../model/gate/facts.js";
import type { Person } from "../../model/person.js";
import {
  changeRequesters,
  type StandingApproval,
  standingOrders,
} from "../../rules/commands/standing.js";
import { teamsInPlay } from "../../rules/gate/approvals/owners.js";
import { canWrite, isSoleWriter, roleOf, teamsOf } from "../access.js";
import type { Scope } from "../scope.js";
import { statementOf } from "./binding.js";
import type { PullContext } from "./context.js";
import { hasPushed } from "./pushes.js";

type Orders = Pick<
  GateFacts,
  | "approvals"
  | "sole_writer"
  | "changes_requested_by"
  | "rejections"
  | "holds"
  | "overrides"
  | "run_permits"
>;

/** What people have said about a pull request and not taken back, as facts for the gate. */
export async function ordersOf(
  scope: Scope,
  context: PullContext,
  history: readonly CommandRecord[],
): Promise<Orders> {
  const { pull } = context;
  const standing = standingOrders(history, pull);
  const statements = async (records: readonly CommandRecord[]): Promise<Statement[]> => {
    const found: Statement[] = [];
    for (const record of records) {
      found.push(await statementOf(scope, context, record));
    }
    return found;
  };

  const approvals: Approval[] = [];
  for (const approval of standing.approvals) {
    approvals.push(await approvalOf(scope, context, approval));
  }
  const restsOnIt = approvals.some(({ pushed, withdrawn }) => pushed && !withdrawn);
  return {
    approvals,
    sole_writer: await isSoleWriter(scope, restsOnIt ? "fresh" : "recent"),
    changes_requested_by: await writersAmong(scope, changeRequesters(pull.reviews, standing)),
    rejections: await statements(standing.rejections),
    holds: await statements(standing.holds),
    overrides: await statements(standing.overrides.filter((o) => o.binding?.head === pull.head)),
    run_permits: await statements(pull.from_fork ? standing.run_permits : []),
  };
}

async function approvalOf(
  scope: Scope,
  context: PullContext,
  { record, withdrawn }: StandingApproval,
): Promise<Approval> {
  const { author: person, source, via_app } = record.post;
  const { diff, target } = context.candidate;
  return {
    ...(await statementOf(scope, context, record)),
    source,
    via_app,
    withdrawn,
    role: person.is_bot ? "none" : await roleOf(scope, person, "recent"),
    teams: await teamsOf(scope, person, teamsInPlay(diff, target.policy)),
    pushed: await hasPushed(scope, context, person),
  };
}

async function writersAmong(scope: Scope, people: readonly Person[]): Promise<Person[]> {
  const writers: Person[] = [];
  for (const person of people) {
    if (await canWrite(scope, person)) {
      writers.push(person);
    }
  }
  return writers;
}
