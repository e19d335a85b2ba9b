import { extent } from "../../arrays.ts";
import { show } from "../../checks.ts";
import { showCount } from "../../table/read/limits.ts";
import { armRecognition, armRowsOf, correlation, imbalance, tailChance, vanishesWith } from "./dependence.ts";
import { soundsEarlier, soundsLikeId, soundsLikeOutcome } from "./names.ts";
import type { ColumnProfile } from "./profile.ts";

const GIVES_ARM_AWAY = 0.9;
const COPIES_RESPONSE = 0.95;
/** The chance, over all columns together, that a randomised experiment gets the warning, and loses the column. */
const SUSPECT_CHANCE = 0.01;
const CLEAR_CHANCE = 0.001;
const MOST_USEFUL_LEVELS = 1000;

/** Why a column may be a poor feature. A clear case is left out unless the user insists. */
export type Concern = {
  column: string;
  kind: "id" | "gives-arm-away" | "outcome" | "imbalance" | "constant" | "many-labels";
  text: string;
  isClear: boolean;
};

export function isId({ name, levels, isDate, values, present, distinct }: ColumnProfile): boolean {
  if (isDate || present < 10 || (!levels && values.some((value) => Math.abs(value % 1) > 0))) return false;
  if (soundsLikeId(name)) return distinct > present / 2;
  if (distinct < 0.98 * present) return false;
  if (levels) return true;
  const [low, high] = extent(values);
  const rises = values.every((value, row) => row === 0 || value > values[row - 1]);
  return rises || high - low < 1.1 * present;
}

export function givesArmAway(column: ColumnProfile, armRows: Int32Array[]): boolean {
  return (
    armRecognition(column, armRows) >= GIVES_ARM_AWAY &&
    tailChance(imbalance(column, armRows)) < SUSPECT_CHANCE
  );
}

/** The concerns about every column but the arm and the response. */
export function findConcerns(
  columns: ColumnProfile[],
  arm: ColumnProfile,
  response: ColumnProfile,
): Concern[] {
  const armRows = armRowsOf(arm);
  const candidates = columns.filter((column) => column !== arm && column !== response);
  const found = candidates.flatMap((column) => {
    const concern = (kind: Concern["kind"], text: string, isClear: boolean = true): Concern => ({
      column: column.name,
      kind,
      text,
      isClear,
    });
    if (column.counts.length < 2) {
      return [concern("constant", column.present === 0 ? "It is empty." : "It is the same for everyone.")];
    }
    const clear: Concern[] = [];
    if (isId(column)) {
      const repeats = " Some come twice: if they are the same people, the intervals will be too narrow.";
      clear.push(
        concern(
          "id",
          `It looks like an ID, which says nothing about a person.${column.distinct < column.present ? repeats : ""}`,
        ),
      );
    } else if (
      column.levels &&
      column.distinct > Math.min(MOST_USEFUL_LEVELS, Math.max(20, column.present / 5))
    ) {
      clear.push(
        concern(
          "many-labels",
          `It has too many different labels to learn from: ${showCount(column.distinct)} or more.`,
        ),
      );
    }
    if (givesArmAway(column, armRows)) {
      clear.push(
        concern("gives-arm-away", "It gives the treatment away, so like could not be compared with like."),
      );
    }
    if (clear.length > 0) return clear;

    const chance = tailChance(imbalance(column, armRows)) * candidates.length;
    const tie = tieToResponse(column, response);
    if (tie) return [concern("outcome", `It looks like an outcome: ${tie}.`)];
    if (soundsLikeOutcome(column.name)) {
      const differs = chance < SUSPECT_CHANCE * candidates.length;
      const text = differs
        ? "It looks like an outcome: its name says so, and it differs between treatments."
        : "Its name sounds like an outcome. Leave it out unless it was known before the treatment.";
      return [concern("outcome", text, differs)];
    }
    if (chance >= SUSPECT_CHANCE) return [];
    const text =
      "It differs between treatments by more than chance: it may be an outcome, measured afterwards.";
    return [concern("imbalance", text, chance < CLEAR_CHANCE)];
  });
  return [
    ...found,
    ...amongOutcomes(
      columns.map(({ name }) => name),
      arm.name,
      response.name,
      found,
    ),
  ];
}

/** Files tend to keep their outcomes together, so a column between the response and a later outcome may be one too. */
function amongOutcomes(names: string[], arm: string, response: string, found: Concern[]): Concern[] {
  const outcomes = found.filter(
    ({ kind, isClear }) => isClear && (kind === "outcome" || kind === "imbalance"),
  );
  const last = Math.max(0, ...outcomes.map(({ column }) => names.indexOf(column)));
  const text = "It stands among outcomes in the file. Leave it out unless it was known before the treatment.";
  return names
    .slice(names.indexOf(response) + 1, last)
    .filter((name) => name !== arm && !found.some(({ column }) => column === name))
    .map((column) => ({ column, kind: "outcome", text, isClear: false }));
}

function tieToResponse(column: ColumnProfile, response: ColumnProfile): string | undefined {
  if (column.levels || response.levels) return undefined;
  if (
    Math.abs(correlation(column.values, response.values)) > COPIES_RESPONSE &&
    !soundsEarlier(column.name)
  ) {
    return `it is almost a copy of ${show(response.name)}`;
  }
  if (vanishesWith(column.values, response.values)) return `it is 0 wherever ${show(response.name)} is`;
  if (vanishesWith(response.values, column.values) && soundsLikeOutcome(column.name)) {
    return `${show(response.name)} is 0 wherever it is`;
  }
  return undefined;
}
