import type { FeatureRange } from "../../compute/data/map.ts";
import { ANY_NUMBER, type Leaf } from "../../core/methods/simple-rule.ts";
import type { ColumnKind } from "../../core/table/read/column.ts";
import { showDate } from "../../core/table/read/dates.ts";
import type { Result } from "../../state/data/work.ts";
import { quoted } from "../../compute/data/words/phrases.ts";
import { listed } from "../../core/format.ts";

/** A value as the user's file would have it. */
export function spelled(value: number | string, kind: ColumnKind): string {
  if (typeof value === "string") return value;
  if (kind === "yes/no") return value > 0 ? "yes" : "no";
  return kind === "date" ? showDate(value) : String(value);
}

/** Who reaches a leaf, with one phrase for each feature that is asked about. */
export function leafWords(
  { answers }: Leaf,
  { features, ranges, kinds }: Pick<Result, "features" | "ranges" | "kinds">,
): string {
  const phrases = [...new Set(answers.map(({ question }) => question.feature))].map((feature) => {
    const { name, levels } = features[feature];
    const own = answers.filter(({ question }) => question.feature === feature);
    return `${name} is ${levels ? levelWords(own, levels) : rangeWords(own, ranges[feature], kinds[feature])}`;
  });
  return phrases.length > 0 ? phrases.join(", and ") : "Everyone";
}

function levelWords(answers: Leaf["answers"], levels: string[]): string {
  const fits = (code: number): boolean =>
    answers.every(({ question, isYes }) => "levels" in question && question.levels.includes(code) === isYes);
  const isListed = answers.some(({ isYes }) => isYes);
  const labels = listed(levels.filter((_, code) => fits(code) === isListed).map(quoted), "or");
  return isListed ? labels : `not ${labels}`;
}

function rangeWords(answers: Leaf["answers"], { steps }: FeatureRange, kind: ColumnKind): string {
  const boundsOf = (answer: boolean): number[] =>
    answers.flatMap(({ question, isYes }) =>
      isYes === answer && "atMost" in question ? question.atMost : [],
    );
  const [above, upTo] = [Math.max(...boundsOf(false)), Math.min(...boundsOf(true))];
  if (above === ANY_NUMBER) return "missing";
  if (steps?.length === 2 || kind === "yes/no") {
    const inside = (steps ?? []).filter((value) => Number(value) > above && Number(value) <= upTo);
    return inside.length === 0
      ? "missing"
      : listed(
          inside.map((value) => spelled(value, kind)),
          "or",
        );
  }
  const [over, within] = kind === "date" ? ["after", "up to"] : ["above", "at most"];
  const parts = [
    above > -Infinity && `${over} ${spelled(above, kind)}`,
    upTo < ANY_NUMBER && `${within} ${spelled(upTo, kind)}`,
  ];
  return parts.filter(Boolean).join(" but ") || "known";
}
