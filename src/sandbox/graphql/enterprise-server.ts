import { type DocumentNode, visit } from "graphql";
import type { Json } from "../json/accounts.js";

/** Of what the sandbox serves, these are newer than Enterprise Server 3.17. */
const NEWER_FIELDS: Record<string, string> = {
  stack: "PullRequest",
  blockedBy: "Issue",
  blocking: "Issue",
};
const NEWER_ARGUMENTS = ["archivedStates"];
const OPTION_WITH_ID = /"singleSelectOptions":\[[^\]]*"id":/;

/** The errors with which such a server refuses a document, before it runs any of it. */
export function unknownToEnterpriseServer(document: DocumentNode, variables: unknown): Json[] {
  const errors: Json[] = [];
  visit(document, {
    Field({ name: { value: fieldName }, arguments: given = [] }) {
      if (Object.hasOwn(NEWER_FIELDS, fieldName)) {
        const typeName = NEWER_FIELDS[fieldName];
        errors.push({
          extensions: { code: "undefinedField", typeName, fieldName },
          message: `Field '${fieldName}' doesn't exist on type '${typeName}'`,
        });
      }
      const names = given.map(({ name }) => name.value);
      for (const argumentName of names.filter((name) => NEWER_ARGUMENTS.includes(name))) {
        errors.push({
          extensions: { code: "argumentNotAccepted", name: fieldName, argumentName },
          message: `Field '${fieldName}' doesn't accept argument '${argumentName}'`,
        });
      }
    },
  });
  if (OPTION_WITH_ID.test(JSON.stringify(variables ?? {}))) {
    errors.push({
      message:
        "A variable was provided invalid value (Field is not defined on ProjectV2SingleSelectFieldOptionInput)",
    });
  }
  return errors;
}
