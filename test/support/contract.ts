import type { ApiExchange, Exchange, WebhookExchange } from "../../src/sandbox/exchange.js";
import { type Description, description, type Tree } from "./contract-descriptions.js";

/** GraphQL errors that a correct document may meet. */
const RUNTIME_ERRORS = ["NOT_FOUND", "FORBIDDEN", "UNPROCESSABLE", "RATE_LIMITED"];

interface Route {
  method: string;
  template: string;
  pattern: RegExp;
  operation: Tree;
}

const routeTables = new WeakMap<Description, Route[]>();

/** The most literal routes come first. */
function routesOf(api: Description): Route[] {
  const routes = Object.entries<Tree>(api.document.paths).flatMap(([template, operations]) =>
    Object.entries<Tree>(operations).map(([method, operation]) => {
      const parameters = (operation.parameters ?? []).map((each: Tree) => api.resolve(each));
      const source = template.replace(/\{([^}]+)\}/g, (_, name) =>
        parameters.find((each: Tree) => each.name === name)?.["x-multi-segment"] ? ".*" : "[^/]+",
      );
      return {
        method: method.toUpperCase(),
        template,
        pattern: new RegExp(`^${source}$`),
        operation,
      };
    }),
  );
  const literalLength = ({ template }: Route) => template.replace(/\{[^}]+\}/g, "").length;
  return routes.sort((a, b) => literalLength(b) - literalLength(a));
}

function jsonSchemaOf(api: Description, message: Tree) {
  return api.resolve(message)?.content?.["application/json"]?.schema;
}

function requestProblems(api: Description, operation: Tree, { query, requestBody }: ApiExchange) {
  const known = (operation.parameters ?? [])
    .map((each: Tree) => api.resolve(each))
    .filter((each: Tree) => each.in === "query");
  const problems = Object.keys(query)
    .filter((name) => !known.some((each: Tree) => each.name === name))
    .map((name) => `?${name} is not a known parameter`);
  const schema = jsonSchemaOf(api, operation.requestBody);
  if (schema && (requestBody !== undefined || operation.requestBody.required)) {
    problems.push(
      ...api.problems(schema, requestBody),
      ...api.unnamedFields([schema], requestBody),
    );
  } else if (Object.keys(requestBody ?? {}).length > 0) {
    problems.push("takes no body");
  }
  return problems.map((problem) => `request ${problem}`);
}

function responseProblems(
  api: Description,
  operation: Tree,
  { status, responseBody }: ApiExchange,
) {
  const response = operation.responses[status];
  if (!response) {
    // The description leaves out most refusals.
    return status >= 400 ? [] : [`answers ${status}, which is not described`];
  }
  const schema = jsonSchemaOf(api, response);
  return schema && responseBody !== undefined
    ? api.problems(schema, responseBody).map((problem) => `response ${status} ${problem}`)
    : [];
}

function apiProblems(exchange: ApiExchange): string[] {
  const body: Tree = exchange.responseBody;
  if (exchange.status >= 500 || body?.message?.includes("The sandbox does not serve")) {
    return [body?.message];
  }
  if (exchange.path === "/graphql") {
    return (body?.errors ?? [])
      .filter((error: Tree) => !RUNTIME_ERRORS.includes(error.type))
      .map((error: Tree) => error.message);
  }
  const api = description("@octokit/openapi", exchange.apiVersion);
  const routes = routeTables.get(api) ?? routesOf(api);
  routeTables.set(api, routes);
  const route = routes.find(
    ({ method, pattern }) => method === exchange.method && pattern.test(exchange.path),
  );
  if (!route) {
    return ["is not a route of GitHub's"];
  }
  return [
    ...requestProblems(api, route.operation, exchange),
    ...responseProblems(api, route.operation, exchange),
  ];
}

function webhookProblems({ event, payload }: WebhookExchange): string[] {
  const name = [event, payload.action].filter(Boolean).join("-").replaceAll("_", "-");
  // The newest events are so far only in the REST description.
  const published = description("@octokit/openapi-webhooks", "");
  const hooks = published.document.webhooks[name]
    ? published
    : description("@octokit/openapi", "2022-11-28");
  const hook = (hooks.document.webhooks ?? hooks.document["x-webhooks"])[name];
  const schema = jsonSchemaOf(hooks, hook?.post.requestBody);
  return schema ? hooks.problems(schema, payload) : ["is not an event of GitHub's"];
}

/**
 * Pass `observe` to the sandbox. `violations` then lists every request, response and webhook that
 * breaks GitHub's published descriptions, and every GraphQL document that its schema refuses.
 */
export function createContract() {
  const violations: string[] = [];
  function observe(exchange: Exchange) {
    const [subject, problems] =
      exchange.kind === "api"
        ? [`${exchange.method} ${exchange.path}`, apiProblems(exchange)]
        : [`webhook ${exchange.event} ${exchange.payload.action ?? ""}`, webhookProblems(exchange)];
    violations.push(
      ...problems
        .map((problem) => `${subject}: ${problem}`)
        .filter((line) => !violations.includes(line)),
    );
  }
  return { observe, violations };
}
