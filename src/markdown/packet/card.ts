import type { Packet } from "../../model/packet.js";
import { answerQuestions, gapQuestions } from "../gaps.js";
import { clip, text } from "../text.js";

const FOOTER =
  "<sub>A debug packet records one failure, from its repro to its fix. Proofgate keeps this card up to date.</sub>";

/** The one comment on a debug packet. */
export function packetCard(packet: Packet): string {
  const questions = packet.open ? gapQuestions(packet.gaps, "the description") : "";
  return [headline(packet), questions, FOOTER].filter(Boolean).join("\n\n");
}

function headline({ open, gaps, fields }: Packet): string {
  if (open && gaps.length > 0) {
    return `**Debug packet: incomplete.** Next: ${answerQuestions(gaps.length)}`;
  }
  if (open) {
    return `**Debug packet: complete.** Next: ${text(clip(fields.next_pointer ?? "", 400))}`;
  }
  if (gaps.length === 0) {
    return "**Debug packet: complete and closed.**";
  }
  const lacking = gaps.map(({ field }) => text(field)).join(", ");
  return `**Debug packet: closed, incomplete.** To keep it as a record, fill in: ${lacking}.`;
}
