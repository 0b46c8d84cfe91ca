import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Ajv } from "ajv";
import addFormats from "ajv-formats";

// biome-ignore lint/suspicious/noExplicitAny: an OpenAPI description is walked, not modelled
export type Tree = any;

const isObject = (value: Tree) => typeof value === "object" && value !== null;

function mergePatch(target: Tree, patch: Tree) {
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) {
      delete target[key];
    } else if (isObject(value) && !Array.isArray(value) && isObject(target[key])) {
      mergePatch(target[key], value);
    } else {
      target[key] = value;
    }
  }
}

const unescapePointer = (step: string) => step.replaceAll("~1", "/").replaceAll("~0", "~");

function jsonPatch(target: Tree, operations: Tree[]) {
  for (const { op, path, value } of operations) {
    const steps = path.split("/").slice(1).map(unescapePointer);
    const key = steps.pop();
    const parent = steps.reduce((node: Tree, step: string) => node?.[step], target) ?? {};
    if (op !== "remove") {
      parent[key] = value;
    } else if (Array.isArray(parent)) {
      parent.splice(Number(key), 1);
    } else {
      delete parent[key];
    }
  }
}

/** The description is of the oldest version, with a patch for each later change. */
function applyBreakingChanges(node: Tree, version: string) {
  const changes =
    node["x-github-breaking-changes"]?.filter((change: Tree) => change.version <= version) ?? [];
  for (const { patch } of changes) {
    (Array.isArray(patch) ? jsonPatch : mergePatch)(node, patch);
  }
  // Each patch restates `required` as if it were the only one.
  if (changes.length > 0 && node.properties && node.required) {
    node.required = node.required.filter((name: string) => name in node.properties);
  }
}

/** OpenAPI's `nullable`, in the forms that ajv does not take. */
function spellOutNull(node: Tree) {
  if (node.nullable === true && node.enum && !node.enum.includes(null)) {
    node.enum.push(null);
  }
  if (typeof node.nullable === "boolean" && !node.type) {
    const { nullable, ...rest } = node;
    for (const key of Object.keys(node)) {
      delete node[key];
    }
    node.anyOf = nullable ? [{ type: "null" }, rest] : [rest];
  }
}

/** Places where the descriptions are at odds with themselves, so that no true payload could pass. */
function mendDescription(node: Tree) {
  // Alternatives overlap, as the two kinds of error do.
  if (Array.isArray(node.oneOf) && !node.anyOf) {
    node.anyOf = node.oneOf;
    delete node.oneOf;
  }
  // An installation's account is a user or an enterprise, not both.
  const account = node.properties?.account;
  if (node.title === "Installation" && account?.allOf) {
    account.anyOf = account.allOf;
    delete account.allOf;
  }
  // The copies of an App's list of events lack events that the same description defines.
  if (node.title === "App") {
    delete node.properties?.events?.items?.enum;
  }
}

function prepare(node: Tree, version: string) {
  // Most of the document's bulk, which would make each git process slower to start from this one.
  for (const prose of ["description", "example"].filter((key) => typeof node[key] === "string")) {
    delete node[prose];
  }
  applyBreakingChanges(node, version);
  mendDescription(node);
  for (const child of Object.values(node).filter(isObject)) {
    prepare(child, version);
  }
  spellOutNull(node);
}

/** One of GitHub's published OpenAPI descriptions, as of an API version. */
export class Description {
  readonly document: Tree;
  readonly #ajv = new Ajv({
    strict: false,
    validateSchema: false,
    allErrors: true,
    logger: false,
    inlineRefs: false,
    code: { optimize: false },
  });
  readonly #validators = new Map();

  constructor(packageName: string, version: string) {
    // The packages' entry points would load every variant: hundreds of megabytes.
    const file = createRequire(import.meta.url).resolve(
      `${packageName}/generated/api.github.com.json`,
    );
    this.document = JSON.parse(
      readFileSync(file, "utf8").replaceAll('"#/components/schemas/', '"schema:'),
    );
    delete this.document.components.examples;
    prepare(this.document, version);
    addFormats(this.#ajv);
    for (const [name, schema] of Object.entries<Tree>(this.document.components.schemas)) {
      this.#ajv.addSchema(schema, `schema:${name}`);
    }
  }

  resolve(node: Tree): Tree {
    if (!node?.$ref) {
      return node;
    }
    const steps = node.$ref.replace("schema:", "#/components/schemas/").split("/").slice(1);
    return this.resolve(steps.reduce((parent: Tree, step: string) => parent[step], this.document));
  }

  problems(schema: Tree, value: unknown): string[] {
    const validate = this.#validators.get(schema) ?? this.#ajv.compile(schema);
    this.#validators.set(schema, validate);
    return validate(value)
      ? []
      : validate.errors.map((error: Tree) => `${error.instancePath} ${error.message}`);
  }

  /** Fields that no branch of the schema names. GitHub would ignore them, so a misspelling is silent. */
  unnamedFields(schemas: Tree[], value: Tree, path = ""): string[] {
    const branches = schemas.flatMap((schema) => this.#branches(schema));
    if (Array.isArray(value)) {
      const items = branches.flatMap((branch) => branch.items ?? []);
      return value.flatMap((item, index) => this.unnamedFields(items, item, `${path}/${index}`));
    }
    if (
      !isObject(value) ||
      !branches.some((branch) => branch.properties) ||
      branches.some((branch) => branch.additionalProperties)
    ) {
      return [];
    }
    return Object.entries(value).flatMap(([key, child]) => {
      const named = branches.flatMap((branch) => branch.properties?.[key] ?? []);
      return named.length === 0
        ? [`${path}/${key} is not a known field`]
        : this.unnamedFields(named, child, `${path}/${key}`);
    });
  }

  #branches(reference: Tree): Tree[] {
    const schema = this.resolve(reference);
    const parts = [schema.oneOf, schema.anyOf, schema.allOf].flatMap((list) => list ?? []);
    return [schema, ...parts.flatMap((part) => this.#branches(part))];
  }
}

const loaded = new Map<string, Description>();

export function description(packageName: string, version: string) {
  const key = `${packageName} ${version}`;
  const result = loaded.get(key) ?? new Description(packageName, version);
  loaded.set(key, result);
  return result;
}
