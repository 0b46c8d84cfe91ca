import { counted } from "../../rules/status/wording.js";
import type { Offer } from "../../rules/weekly/review.js";
import { name, title } from "./words.js";

/** What a tick will do, and why it is offered. */
export function offerLabel(offer: Offer): string {
  if ("project" in offer) {
    const late = `its check-in is ${counted(offer.late_days, "day")} late`;
    const project = name(offer.project.project_id);
    return offer.action.type === "catch_up"
      ? `**Run a catch-up** on ${project}: ${late}. Runs \`FreshnessCheck\`.`
      : `**Catch up by hand** on ${project}: ${late}, and it has no check to run. Records a check-in.`;
  }
  const { number, idle_days, title: words } = offer.unit;
  const unit = `#${number} (${title(words)})`;
  switch (offer.action.type) {
    case "promote_unit":
      return `**Promote** ${unit}: it has outgrown a unit. Opens a pull request that makes it a project.`;
    case "archive_unit":
      return `**Archive** ${unit}: overdue, with no work for ${counted(idle_days, "day")}. Closes it as not planned.`;
  }
}
