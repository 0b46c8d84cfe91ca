import { z } from "zod";

export const failureClassSchema = z.enum([
  "timeout",
  "oom",
  "dependency_missing",
  "validation_failure",
  "flaky_test",
  "infra",
  "scope_policy",
  "unknown",
]);
export type FailureClass = z.infer<typeof failureClassSchema>;
