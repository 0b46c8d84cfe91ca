import { z } from "zod";

const findingSchema = z.object({
  /** Its area and its question, such as `workflow.enabled`. */
  id: z.string(),
  /** `unchecked` is neither good nor bad: the answer could not be had. */
  status: z.enum(["ok", "warning", "failed", "unchecked"]),
  /** Plain text, which may quote users. */
  message: z.string(),
  /** How to mend it, or how to let it be checked. Null only when it is `ok`. */
  fix: z.string().nullable(),
});
export type Finding = z.infer<typeof findingSchema>;

export const doctorReportSchema = z.object({
  repository: z.string().nullable(),
  /** The App, if GitHub was asked and knew it. */
  app: z.object({ login: z.string(), url: z.string() }).nullable(),
  /** The worst of the findings'. */
  status: findingSchema.shape.status,
  findings: z.array(findingSchema),
});
export type DoctorReport = z.infer<typeof doctorReportSchema>;
