import { z } from "zod";
import type { IssueHands } from "../../../model/agent/remark.js";
import { ACTOR, actorSchema } from "../../accounts.js";
import type { RepositoryApi } from "../../client.js";
import { nodesOf, PAGE_INFO, pageOf, queryRepository } from "../../graphql.js";
import { REMARK, remarkNodeSchema, toRemark } from "./remarks.js";

const LABELLING = `id actor { ${ACTOR} } label { name }`;

const HANDS = `${REMARK} labels(first: 100) { nodes { name } }
  userContentEdits(first: 100) { ${PAGE_INFO} nodes { editor { ${ACTOR} } } }
  comments(last: 100) { nodes { ${REMARK} } }
  timelineItems(last: 100, itemTypes: [LABELED_EVENT, UNLABELED_EVENT]) { nodes {
    __typename ... on LabeledEvent { ${LABELLING} } ... on UnlabeledEvent { ${LABELLING} }
  } }`;

const labelSchema = z.object({ name: z.string() });

const handsSchema = remarkNodeSchema.extend({
  labels: nodesOf(labelSchema),
  userContentEdits: pageOf(z.object({ editor: actorSchema })).nullable(),
  comments: nodesOf(remarkNodeSchema),
  timelineItems: nodesOf(
    z.object({ __typename: z.string(), id: z.string(), actor: actorSchema, label: labelSchema }),
  ),
});

/** Null when the issue is gone. */
export async function readIssueHands(
  api: RepositoryApi,
  number: number,
): Promise<IssueHands | null> {
  const { issue } = await queryRepository(
    api,
    {
      name: "IssueHands",
      parameters: "$number: Int!",
      selection: `issue(number: $number) { ${HANDS} }`,
      schema: z.object({ issue: handsSchema.nullable() }),
    },
    { number },
  );
  if (issue === null) {
    return null;
  }
  // Ticking a box is an edit too, so a description's last editor says little of the rest.
  const description = toRemark(issue);
  const edits = issue.userContentEdits;
  description.editors.push(...(edits?.items ?? []).map(({ editor }) => editor));
  if (edits?.next) {
    description.editors.push(null);
  }
  return {
    labels: issue.labels.map(({ name }) => name),
    label_events: issue.timelineItems.map(({ __typename, id, actor, label }) => ({
      id,
      added: __typename === "LabeledEvent",
      label: label.name,
      actor,
    })),
    description,
    comments: issue.comments.map(toRemark),
  };
}
