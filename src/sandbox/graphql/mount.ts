import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import {
  buildSchema,
  type DocumentNode,
  execute,
  GraphQLError,
  type GraphQLFieldResolver,
  GraphQLFloat,
  type GraphQLSchema,
  isObjectType,
  parse,
  validate,
} from "graphql";
import { ApiError } from "../errors.js";
import { bodyOf, caller, type Server } from "../http/context.js";
import type { Json } from "../json/accounts.js";
import { unknownToEnterpriseServer } from "./enterprise-server.js";
import { graphqlError } from "./nodes.js";
import { operationSchema } from "./operation.js";
import { rootFields } from "./root.js";

const ERROR_TYPES: Record<number, string> = { 403: "FORBIDDEN", 404: "NOT_FOUND" };

let published: GraphQLSchema | undefined;

/** The package exports no path to this file, and its entry point builds a schema of its own. */
function schemaFile(): string {
  const folders = createRequire(import.meta.url).resolve.paths("@octokit/graphql-schema") ?? [];
  const files = folders.map((folder) => join(folder, "@octokit/graphql-schema/schema.graphql"));
  const file = files.find(existsSync);
  if (!file) {
    throw new Error("@octokit/graphql-schema is not installed. Run npm install.");
  }
  return file;
}

/** Built on first use, since it takes a while. */
function publishedSchema(): GraphQLSchema {
  if (!published) {
    published = buildSchema(readFileSync(schemaFile(), "utf8"), {
      assumeValid: true,
      noLocation: true,
    });
    // GitHub declares `databaseId` as a 32-bit Int, and serves larger numbers in it all the same.
    for (const type of Object.values(published.getTypeMap()).filter(isObjectType)) {
      const field = type.getFields().databaseId;
      if (field && String(field.type) === "Int") {
        field.type = GraphQLFloat;
      }
    }
  }
  return published;
}

/** A field that the sandbox lacks is an error, never a null that could pass for an answer. */
const resolveField: GraphQLFieldResolver<Record<string, unknown>, unknown> = (
  source,
  args,
  _context,
  info,
) => {
  const field = source[info.fieldName];
  if (field === undefined) {
    throw graphqlError(
      "NOT_IMPLEMENTED",
      `The sandbox does not implement ${info.parentType.name}.${info.fieldName}.`,
    );
  }
  return typeof field === "function" ? field(args) : field;
};

function errorJson({ message, path, locations, extensions, originalError }: GraphQLError): Json {
  const refusal = originalError instanceof ApiError ? originalError : null;
  const type = refusal ? (ERROR_TYPES[refusal.status] ?? "UNPROCESSABLE") : extensions.type;
  return {
    type,
    path,
    locations,
    message: refusal?.errors[0]?.message ?? message,
  };
}

/** The document, or what is wrong with it. */
function check(query: string): DocumentNode | GraphQLError[] {
  try {
    const document = parse(query);
    const errors = validate(publishedSchema(), document);
    return errors.length > 0 ? [...errors] : document;
  } catch (error) {
    if (error instanceof GraphQLError) {
      return [error];
    }
    throw error;
  }
}

export function mountGraphql(server: Server): void {
  const checked = new Map<string, DocumentNode | GraphQLError[]>();

  server.post("/graphql", async (c) => {
    const rootValue = rootFields(c.get("hub"), caller(c));
    const { query, variables, operationName } = bodyOf(c, operationSchema);
    const document = checked.get(query) ?? check(query);
    checked.set(query, document);
    if (Array.isArray(document)) {
      return c.json({ errors: document.map(errorJson) });
    }
    const unknown = c.get("hub").isEnterpriseServer
      ? unknownToEnterpriseServer(document, variables)
      : [];
    if (unknown.length > 0) {
      return c.json({ errors: unknown });
    }
    const { data, errors } = await execute({
      schema: publishedSchema(),
      document,
      rootValue,
      variableValues: variables,
      operationName,
      fieldResolver: resolveField,
    });
    return c.json({ data, errors: errors?.map(errorJson) });
  });
}
