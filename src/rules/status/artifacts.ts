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
    const code = spec.optional ? "optional_artifact_missing" : "artifact_missing";
    return [{ code, message: absence(spec, artifact) }];
  }
  const reasons = [...gateReasons(spec, artifact), ...weaknesses(spec, artifact)];
  const link = artifact.outside_link;
  return reasons.map(({ code, message }) => ({
    code,
    message: link === undefined ? message : `${message} ${unfollowed(link)}`,
  }));
}

function absence({ path, optional }: ArtifactSpec, { outside_link }: ArtifactObservation): string {
  if (outside_link !== undefined) {
    return unfollowed(outside_link);
  }
  return optional ? `The optional ${path} is not there.` : `The check did not produce ${path}.`;
}

function unfollowed(link: string): string {
  return `${link} is a link that leaves the work tree, so it is not followed. Have the check copy the files in.`;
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
