import type { ArtifactSpec } from "../../model/config/artifact.js";
import type { ArtifactObservation } from "../../model/observation.js";
import type { StatusReason } from "../../model/status.js";
import { gateReasons } from "./gates.js";

/** The status rows that apply to one expected artifact. */
export function artifactReasons(
  spec: ArtifactSpec,
  artifact: ArtifactObservation | undefined,
): StatusReason[] {
  if (artifact?.pattern !== spec.path) {
    return [{ code: "artifact_missing", message: `The run says nothing about ${spec.path}.` }];
  }
  if (artifact.entries.length === 0) {
    return [
      spec.optional
        ? { code: "optional_artifact_missing", message: `The optional ${spec.path} is not there.` }
        : { code: "artifact_missing", message: `The check did not produce ${spec.path}.` },
    ];
  }
  return [...gateReasons(spec, artifact), ...weaknesses(spec, artifact)];
}

function weaknesses(spec: ArtifactSpec, { matched, written }: ArtifactObservation): StatusReason[] {
  const reasons: StatusReason[] = [];
  if (matched.files === matched.blank) {
    reasons.push({ code: "artifact_empty", message: `${spec.path} is empty.` });
  } else if (!spec.allow_existing && written.files > 0 && written.files === written.blank) {
    const message = `All that the check wrote to ${spec.path} is empty.`;
    reasons.push({ code: "artifact_empty", message });
  }
  if (!spec.allow_existing && matched.files > 0 && written.files === 0) {
    const message = `${spec.path} was there before the check, and the check did not write it.`;
    reasons.push({ code: "artifact_not_fresh", message });
  }
  return reasons;
}
