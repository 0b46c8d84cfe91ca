import {
  DUE_DAYS,
  type FollowUp,
  findField,
  plainField,
  type RecordField,
  type RecordKind,
  SCORECARD,
} from "./kind.js";
import { PRESETS, type Preset } from "./presets.js";

/** Null stands for a key that was left out. */
type Written<Value> = { [Key in keyof Value]?: Value[Key] | null };

export type WrittenField = Written<RecordField> & { name: string };

export interface WrittenKind extends Written<Omit<RecordKind, "fields" | "follow_up">> {
  fields?: WrittenField[] | null;
  follow_up?: Written<FollowUp> | boolean | null;
}

/** Lays what was written over the preset of that name. Its own result comes out unchanged. */
export function resolveKind(name: string, written: WrittenKind): RecordKind {
  const preset: Preset = PRESETS.get(name) ?? { title: titleOf(name), fields: [], lane: "review" };
  const scorecard = written.scorecard ?? [];
  const own = written.fields?.map((field) => resolveField(field, preset)) ?? preset.fields;
  const fields = withDimensions(own, scorecard);
  return {
    title: written.title ?? preset.title,
    fields,
    scorecard,
    lane: written.lane ?? preset.lane,
    approvers: written.approvers ?? [],
    follow_up: resolveFollowUp(written.follow_up ?? null, preset, fields),
    uses: written.uses ?? preset.uses ?? null,
  };
}

function titleOf(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replace(/[_-]/g, " ");
}

function resolveField(written: WrittenField, preset: Preset): RecordField {
  const base = findField(preset.fields, written.name) ?? plainField(written.name);
  return {
    name: written.name,
    type: written.type ?? base.type,
    question: written.question ?? base.question,
    required: written.required ?? base.required,
    allow_none: written.allow_none ?? base.allow_none,
    options: written.options ?? base.options,
    aliases: written.aliases ?? base.aliases,
  };
}

function withDimensions(fields: RecordField[], scorecard: readonly string[]): RecordField[] {
  const dimensions = scorecard
    .filter((name) => findField(fields, name) === undefined)
    .map((name) => ({ ...plainField(name), question: `What did you observe of "${name}"?` }));
  const list = scorecard.length > 0 ? findField(fields, SCORECARD) : undefined;
  return [...dimensions, ...fields.filter((field) => field !== list)];
}

function resolveFollowUp(
  written: Written<FollowUp> | boolean | null,
  preset: Preset,
  fields: readonly RecordField[],
): FollowUp | false {
  const base: Partial<FollowUp> = preset.follow_up || {};
  if (written === false || (written === null && !preset.follow_up)) {
    return false;
  }
  const own = written === true ? null : written;
  // The preset may name a field that the team has dropped.
  const kept = (name: string | null = null): string | null => findField(fields, name)?.name ?? null;
  return {
    objective: own?.objective ?? kept(base.objective),
    next_pointer: own?.next_pointer ?? kept(base.next_pointer),
    due: own?.due ?? kept(base.due),
    due_days: own?.due_days ?? base.due_days ?? DUE_DAYS,
  };
}
