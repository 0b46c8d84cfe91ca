import { issueForms } from "../../markdown/forms.js";
import { AGENT_WORKFLOW_PATH, WORKFLOW_PATH } from "../../model/config/paths.js";
import type { Config } from "../../model/config/schema.js";
import { forEnterpriseServer } from "./enterprise-server.js";
import { packagedFile } from "./packaged.js";

/** The files that users may edit, as this release writes them for a configuration. */
export async function templatesFor(
  config: Config | null,
  enterpriseServer = false,
): Promise<Record<string, string>> {
  async function workflow(name: string): Promise<string> {
    const template = (await packagedFile(`templates/${name}`)).toString();
    return enterpriseServer ? forEnterpriseServer(template) : template;
  }
  const templates = { [WORKFLOW_PATH]: await workflow("workflow.yml"), ...issueForms(config) };
  return config?.agents
    ? { ...templates, [AGENT_WORKFLOW_PATH]: await workflow("agent-workflow.yml") }
    : templates;
}
