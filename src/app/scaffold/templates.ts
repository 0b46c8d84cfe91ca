import { issueForms } from "../../markdown/forms.js";
import { AGENT_WORKFLOW_PATH, WORKFLOW_PATH } from "../../model/config/paths.js";
import type { Config } from "../../model/config/schema.js";
import { packagedFile } from "./packaged.js";

/** The files that users may edit, as this release writes them for a configuration. */
export async function templatesFor(config: Config | null): Promise<Record<string, string>> {
  const templates = { [WORKFLOW_PATH]: await template("workflow.yml"), ...issueForms(config) };
  return config?.agents
    ? { ...templates, [AGENT_WORKFLOW_PATH]: await template("agent-workflow.yml") }
    : templates;
}

async function template(name: string): Promise<string> {
  return (await packagedFile(`templates/${name}`)).toString();
}
