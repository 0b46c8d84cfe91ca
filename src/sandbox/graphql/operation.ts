import { getOperationAST, OperationTypeNode, parse } from "graphql";
import { z } from "zod";

export const operationSchema = z.object({
  query: z.string(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
});

export function isMutation(body: unknown): boolean {
  try {
    const { query, operationName } = operationSchema.parse(body);
    return getOperationAST(parse(query), operationName)?.operation === OperationTypeNode.MUTATION;
  } catch {
    // What can't be read changes nothing, and the route says why.
    return false;
  }
}
