import { activeEndpoints } from "../../../model/config/lookup.js";
import { compileGlobs } from "../../../model/glob.js";
import type { Signal } from "../../../model/proposals/proposal.js";
import { groupBy } from "../../gate/order.js";
import { quote } from "../../gate/words.js";
import { counted } from "../../status/wording.js";
import { daysBetween } from "../../weekly/calendar.js";
import { type History, WINDOW_DAYS, type Work } from "../history.js";
import { day, EVIDENCE_SHOWN, PLAIN } from "./parts.js";

export const OFTEN_CHANGED = 5;
const IDLE_DAYS = 30;
/** `src/billing`: about as deep as an endpoint's `paths` goes. */
const AREA_DEPTH = 2;
/** GitHub's own settings, the gate's among them, are guarded by review and not by a check. */
const SETTINGS = ".github";

export function hotSpotSignals({ config, changes, config_url, now }: History): Signal[] {
  const claims = new Set(activeEndpoints(config).map(({ endpoint }) => endpoint.paths.join("\n")));
  if (claims.size === 0) {
    return [];
  }
  const lists = [...claims].filter(Boolean).map((globs) => globs.split("\n"));
  const covers = [...lists, config.gate.no_evidence_paths, [SETTINGS]].map(compileGlobs);
  const hot = changes
    .filter(({ path, times }) => times >= OFTEN_CHANGED && !covers.some((covered) => covered(path)))
    .sort((a, b) => b.times - a.times);
  return [...groupBy(hot, ({ path }) => areaOf(path))].map(([area, files]) => {
    const place = area === "" ? "the root folder" : quote(area);
    const times = files.map(({ last_at }) => last_at);
    return {
      ...PLAIN,
      family: "hot_spot",
      key: `hot_spot:${area}`,
      title: `Cover ${place} with an endpoint`,
      objective: `The files in ${place} that change often are in the \`paths\` of an endpoint that tests them.`,
      next_pointer: "Decide which check should fail when one of those files is broken.",
      reasoning: `${counted(files.length, "file")} there changed ${OFTEN_CHANGED} times or more in ${WINDOW_DAYS.changes} days, outside every endpoint's \`paths\`.`,
      evidence: [
        ...files.slice(0, EVIDENCE_SHOWN).map((file) => ({
          text: `${quote(file.path)} changed ${file.times} times`,
          url: null,
        })),
        { text: "No endpoint in the configuration claims them", url: config_url },
      ],
      files: files.length,
      seen_at: times.sort().at(-1) ?? now,
    };
  });
}

export function staleKey({ number }: Pick<Work, "number">): string {
  return `stale_work:${number}`;
}

export function staleSignals(history: History): Signal[] {
  return history.work.flatMap(({ kind, number, url, project_id, active_at }) => {
    const idle = daysBetween(active_at, history.now);
    if (idle < IDLE_DAYS) {
      return [];
    }
    const noun = kind === "unit" ? "unit" : "pull request";
    return {
      ...PLAIN,
      family: "stale_work",
      key: staleKey({ number }),
      project_id,
      title: `Finish or close ${noun} #${number}`,
      objective: `The ${noun} #${number} is either finished, or closed with a note of why.`,
      next_pointer: `Read #${number} and decide whether it is still wanted.`,
      reasoning: `It has had no work for ${counted(idle, "day")}.`,
      evidence: [{ text: `Last worked on ${day(history, active_at)}`, url }],
      seen_at: history.now,
    };
  });
}

function areaOf(path: string): string {
  return path.split("/").slice(0, -1).slice(0, AREA_DEPTH).join("/");
}
