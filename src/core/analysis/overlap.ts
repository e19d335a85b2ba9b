/** Gives each person a propensity, and sets aside those who could hardly have got another treatment. */

import { indices, mean, pick, sumsByGroup } from "../arrays.ts";
import { show, showList } from "../checks.ts";
import { counted } from "../format.ts";
import { estimateChances } from "../methods/learners/nuisance.ts";
import { sharesInStrata, strataOf } from "../table/design.ts";
import type { Experiment } from "../table/experiment.ts";
import { codeFeatures, describeFeature } from "../table/features.ts";
import { smallestArm, takeOutcomes } from "../table/outcomes.ts";
import { showDate } from "../table/read/dates.ts";
import { sampleRows, takeRows } from "../table/resampling.ts";
import type { Table } from "../types.ts";
import { FEWEST_ROWS_IN_AN_ARM } from "./plan.ts";
import { growRule } from "./rule/grow.ts";
import { ANY_NUMBER, leavesOf } from "../methods/simple-rule.ts";
import { correlation } from "./setup/dependence.ts";
import { weightTotals } from "./setup/design.ts";
import { soundsLikeTime } from "./setup/names.ts";
import type { Setup, Warning } from "./setup/setup.ts";

const BINS = 20;
/** An estimated chance is too small below this, or below a tenth of the arm's share if that is less. */
const LEAST_CHANCE = 0.025;
/** A stratum's share is known, so it is too small only if it also rests on so few people. */
const FEWEST_IN_A_RARE_CELL = 10;
/** With less left to compare, what is left says nothing of the experiment. */
const LEAST_COMPARABLE = 0.1;
const DESCRIBED_ROWS = 5000;
const MOST_DESCRIBING = 16;
/** As a spreadsheet counts days. */
const FIRST_OF_1990 = 32_874;

/** How the chances of treatment are spread, among the people of each arm. */
export type Overlap = {
  source: "strata" | "given" | "estimated";
  /** With two arms it is the chance of the second. With more, of the arm that the person got. */
  chanceOf: "treatment" | "own";
  /** People in equal bins of that chance from 0 to 1, `[arm][bin]`. */
  counts: number[][];
  /** The people who could not be compared, and so are left out. */
  leftOut: number;
};

type Comparison = {
  experiment: Experiment;
  rows: Int32Array;
  overlap?: Overlap;
  lacks?: "overlap" | "propensities";
  warnings: Warning[];
};

/** `describe` says in words who the marked rows are. */
export function comparablePeople(
  all: Experiment,
  setup: Setup,
  seed: number,
  describe: (isLeftOut: Uint8Array) => string,
): Comparison {
  const { arm, arms } = all;
  const everyone = indices(arm.length);
  const known = knownChances(all);
  const warnings: Warning[] = [];
  const isLeftOut = known?.isLeftOut ?? new Uint8Array(arm.length);
  let propensity = known?.propensity;
  let source: Overlap["source"] | undefined = known?.source;

  const remaining = everyone.filter((row) => !isLeftOut[row]);
  const chances =
    source !== "given" &&
    setup.features.length > 0 &&
    isEnough(all, remaining) &&
    estimateChances(takeRows({ ...all, propensity }, remaining), seed);
  if (chances) {
    source = "estimated";
    const least = chances.map((own) => Math.min(LEAST_CHANCE, mean(own) / 10));
    propensity = propensity?.slice() ?? new Float64Array(arm.length);
    for (const [at, row] of remaining.entries()) {
      propensity[row] = chances[arm[row]][at];
      isLeftOut[row] = +chances.some((own, each) => own[at] < least[each]);
    }
    const message =
      "The features predict who got which treatment, so each person's chance of it (the propensity) was estimated from them, and people are weighted by its inverse. " +
      "This assumes that nothing unrecorded drove the assignment, which no data can check.";
    warnings.push({ kind: "reading", message });
  }
  if (!propensity || !source) return { experiment: all, rows: everyone, warnings };

  const rows = everyone.filter((row) => !isLeftOut[row]);
  const counts = arms.map(() => Array<number>(BINS).fill(0));
  for (const [row, own] of propensity.entries()) {
    const chance = arms.length === 2 && arm[row] === 0 ? 1 - own : own;
    counts[arm[row]][Math.min(BINS - 1, Math.floor(BINS * chance + 1e-9))]++;
  }
  const overlap: Overlap = {
    source,
    chanceOf: arms.length === 2 ? "treatment" : "own",
    counts,
    leftOut: arm.length - rows.length,
  };
  const naive = {
    experiment: { ...all, stratum: undefined, propensity: undefined },
    rows: everyone,
    overlap,
    warnings,
  };
  const column = setup.propensity ?? strataOf(setup)[0];
  if (!isEnough(all, rows)) {
    const message =
      "Almost nobody can be compared: nearly all the people of each kind got one treatment, so its effect cannot be told from the differences between them. " +
      `Did ${column ? show(column) : "every feature"} really come before the treatment? If so, only a test that gives each kind of person every treatment can tell.`;
    warnings.push({ kind: "overlap", column, message });
    return { ...naive, lacks: "overlap" };
  }
  if (overlap.leftOut > 0) {
    const message =
      `${counted(overlap.leftOut, "person", "people")} (${Math.round((100 * overlap.leftOut) / arm.length)}%) cannot be compared, as nearly all of their kind got one treatment or missed one${describe(isLeftOut)}. ` +
      "They are left out. The answer is about the others, and any advice for them is a guess.";
    warnings.push({ kind: "overlap", column, message });
  }
  const experiment = takeRows({ ...all, propensity }, rows);
  const misfit = source === "given" && misfitOf(experiment, column);
  return misfit
    ? { ...naive, lacks: "propensities", warnings: [...warnings, misfit] }
    : { experiment, rows, overlap, warnings };
}

function knownChances({
  arm,
  arms,
  stratum,
  propensity,
}: Experiment): { source: "given" | "strata"; propensity: Float64Array; isLeftOut: Uint8Array } | undefined {
  if (propensity)
    return {
      source: "given",
      propensity,
      isLeftOut: Uint8Array.from(propensity, (chance) => +(chance === 1)),
    };
  if (!stratum) return undefined;
  const shares = sharesInStrata(arm, arms.length, stratum);
  const isThin = sumsByGroup(
    arm.map(() => 1),
    stratum,
  ).map((size, own) => {
    const rarest = Math.min(...shares.subarray(own * arms.length, (own + 1) * arms.length));
    return +(rarest < LEAST_CHANCE / 5 && rarest * size < FEWEST_IN_A_RARE_CELL);
  });
  return {
    source: "strata",
    propensity: Float64Array.from(stratum, (own, row) => shares[own * arms.length + arm[row]]),
    isLeftOut: Uint8Array.from(stratum, (own) => isThin[own]),
  };
}

function isEnough(all: Experiment, rows: Int32Array): boolean {
  return (
    rows.length >= LEAST_COMPARABLE * all.arm.length &&
    smallestArm(takeOutcomes(all, rows)) >= FEWEST_ROWS_IN_AN_ARM
  );
}

/** The usual slip is to log the chance of the treatment, also for those who got the control. */
function misfitOf({ arm, arms, propensity }: Experiment, column: string): Warning | undefined {
  const totals = weightTotals(arm, arms.length, propensity!);
  const own = totals.findIndex(({ ratio, deviate }) => deviate > 6 && Math.abs(Math.log(ratio)) > 0.2);
  if (own < 0) return undefined;
  const message =
    `Is ${show(column)} each person's chance of the treatment that they got? If it were, those who got ${show(arms[own])}, weighted by its inverse, would stand for all the people, ` +
    `but they stand for ${Math.round(100 * totals[own].ratio)}%. If it is the chance of one fixed treatment, give the others 1 minus it.`;
  return { kind: "question", column, message };
}

/** ": those with risk above 0.8", from the small tree that best picks out the marked rows. */
export function describePeople(
  table: Table,
  names: string[],
  rows: Int32Array,
  isMarked: Uint8Array,
): string {
  const features = [...new Set(names)].map((name) => describeFeature(table, name));
  if (features.length === 0) return "";
  const sample = sampleRows(rows.length, DESCRIBED_ROWS);
  const columns = codeFeatures(table, features).map((column) => pick(column, pick(rows, sample)));
  const marks = pick(isMarked, sample).map((mark) => 2 * mark - 1);
  const ties = columns.map((column, feature) =>
    features[feature].levels ? 1 : Math.abs(correlation(column, marks)),
  );
  const candidates = [...features.keys()].toSorted((a, b) => ties[b] - ties[a]).slice(0, MOST_DESCRIBING);
  const kinds = leavesOf(growRule(features, columns, candidates, [marks.map(() => 0), marks]))
    .filter(({ arm, answers }) => arm === 1 && answers.length > 0)
    .map(({ answers }) =>
      answers
        .map(({ question, isYes }) => {
          const { name, levels } = features[question.feature];
          if ("levels" in question)
            return `${name} is ${isYes ? "" : "not "}${showList(
              question.levels.map((level) => levels![level]),
              6,
            )}`;
          if (question.atMost === ANY_NUMBER) return `${name} is ${isYes ? "known" : "missing"}`;
          const isDay =
            soundsLikeTime(name) && question.atMost > FIRST_OF_1990 && question.atMost < 2 * FIRST_OF_1990;
          return `${name} is ${isYes ? "at most" : "above"} ${isDay ? showDate(question.atMost) : question.atMost}`;
        })
        .join(" and "),
    );
  return kinds.length > 0 ? `: mostly those whose ${kinds.join(", or whose ")}` : "";
}
