import { z } from "zod";
import type { Examiner } from "../../app/doctor/own-settings.js";
import { hasCredentials, readSettings } from "../../app/settings.js";
import { doctorReportSchema } from "../../model/doctor/report.js";
import { UserError } from "../../model/user-error.js";
import { failed, reportOf } from "../../rules/doctor/finding.js";
import { stoppedAt } from "../../rules/doctor/unseen.js";
import { serverEnvironment } from "../environment.js";
import { connectRemote, type Remote, Unavailable } from "../remote.js";
import { hasStore } from "../store.js";

/** Null when nothing here leads to the App. PROOFGATE_URL alone is also a setting of `serve`. */
export async function findExaminer(options: Record<string, unknown>): Promise<Examiner | null> {
  const { PROOFGATE_URL: url, PROOFGATE_TOKEN: token } = process.env;
  if (options.url !== undefined || options.token !== undefined || (url?.trim() && token?.trim())) {
    return through(connectRemote(options));
  }
  const env = serverEnvironment();
  // A project's own .env may well have an APP_ID or a PRIVATE_KEY that is not Proofgate's.
  if (!hasCredentials(process.env) && !(env.APP_ID && env.WEBHOOK_SECRET)) {
    return null;
  }
  const settings = readSettings(env);
  const { examinerOf } = await import("../../app/doctor/own-settings.js");
  return examinerOf(settings, hasStore());
}

function through(remote: Remote): Examiner {
  return {
    server: () => remote.get("/doctor", doctorReportSchema),
    async repositories(limit) {
      const page = z.object({ items: z.array(z.object({ full_name: z.string() })) });
      return (await remote.get("/repos", page, { limit })).items.map((each) => each.full_name);
    },
    async repository(name) {
      try {
        return await remote.get(`/repos/${name}/doctor`, doctorReportSchema);
      } catch (error) {
        if (!(error instanceof UserError) || error instanceof Unavailable) {
          throw error;
        }
        const message = `The server does not show ${name} to this token.`;
        const fix = `Install the App on it, or correct --repo. The server said: ${error.message}`;
        const findings = stoppedAt(failed("app.installed", message, fix));
        return reportOf({ repository: name, app: null }, findings);
      }
    },
    close: () => Promise.resolve(),
  };
}
