import { z } from "zod";
import { errorReplySchema } from "./error.js";
import type { ApiRoute } from "./route.js";

export const JSON_LINES = "application/jsonl";

type Json = Record<string, unknown>;

export function openApiDocument(routes: readonly ApiRoute[]): Json {
  const paths: Record<string, Json> = {};
  for (const route of routes) {
    paths[route.path] = { ...paths[route.path], [route.method]: operationOf(route) };
  }
  return {
    openapi: "3.1.0",
    info: { title: "Proofgate", version: "1" },
    servers: [{ url: "/api/v1" }],
    security: [{ token: [] }],
    paths,
    components: {
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
      schemas: { Error: jsonSchemaOf(errorReplySchema, "output") },
    },
  };
}

function operationOf(route: ApiRoute): Json {
  const isInPath = (name: string): boolean => route.path.includes(`{${name}}`);
  const isParameter = (name: string): boolean => route.method === "get" || isInPath(name);
  const fields = Object.entries<z.ZodType>(route.input.shape);
  const body = z.strictObject(Object.fromEntries(fields.filter(([name]) => !isParameter(name))));
  const replyType = route.streamed ? JSON_LINES : "application/json";
  return {
    operationId: route.id,
    summary: route.summary,
    description: `Needs the role \`${route.role}\`.`,
    parameters: fields
      .filter(([name]) => isParameter(name))
      .map(([name, schema]) => ({
        name,
        in: isInPath(name) ? "path" : "query",
        required: !schema.safeParse(undefined).success,
        description: schema.description,
        schema: jsonSchemaOf(schema, "input"),
      })),
    requestBody:
      route.method === "post"
        ? { content: { "application/json": { schema: jsonSchemaOf(body, "input") } } }
        : undefined,
    responses: {
      200: {
        description: route.streamed ? "One such value on each line" : "The answer",
        content: { [replyType]: { schema: jsonSchemaOf(route.reply, "output") } },
      },
      default: {
        description: "A refusal, or a fault in the server",
        content: { "application/json": { schema: { $ref: "#/components/schemas/Error" } } },
      },
    },
  };
}

function jsonSchemaOf(schema: z.ZodType, io: "input" | "output"): Json {
  return { ...z.toJSONSchema(schema, { io, unrepresentable: "any" }), $schema: undefined };
}
