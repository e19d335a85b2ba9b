/** What the set-up alone shows to be wrong with an experiment. */

import { sum } from "../../arrays.ts";
import { show, showList } from "../../checks.ts";
import { counted } from "../../format.ts";
import { around, NORMAL_95, oneSidedChance } from "../../scoring/intervals.ts";
import { FEWEST_ROWS_IN_AN_ARM } from "../plan.ts";
import type { ArmSummary } from "./arms.ts";
import { type BalanceTest, chiSquaredDeviate, tailChance } from "./balance.ts";
import type { ColumnProfile } from "./profile.ts";
import type { Setup, Warning } from "./setup.ts";

const SMALL_ARM_ROWS = 100;
/** A response hardly varies if this share of the rows has one value, or if so few rows of an arm have another. */
const NEARLY_ALL = 0.98;
const FEW_EVENTS = 20;
const UNEVEN_GAPS_CHANCE = 0.001;

const UNEVEN_SHARES_CHANCE = 0.001;

export function armWarnings(arms: ArmSummary[]): Warning[] {
  return arms
    .filter(({ size }) => size < SMALL_ARM_ROWS)
    .map(({ arm, size, isTooSmall }) => ({
      kind: "tiny-arm",
      message:
        `Treatment ${show(arm)} has only ${counted(size, "person", "people")}, so ` +
        (isTooSmall
          ? `it is left out: it takes ${FEWEST_ROWS_IN_AN_ARM}. Correct the label if it is a slip.`
          : "its estimates will be noisy."),
    }));
}

export function responseWarnings(
  { name, counts, codes, values, distinct, present }: ColumnProfile,
  armCount: number,
  rowCount: number,
): Warning[] {
  const most = counts.slice(0, distinct).reduce((largest, count) => Math.max(largest, count), 0);
  const share = most / present;
  if (share === 1 || share < 0.8 || (share < NEARLY_ALL && (1 - share) * rowCount >= FEW_EVENTS * armCount))
    return [];
  const message =
    `${show(name)} hardly varies: it is ${values[codes.indexOf(counts.indexOf(most))]} for ${(Math.floor(1000 * share) / 10).toFixed(1)}% of people. ` +
    "The few others carry all the information, so expect wide intervals.";
  return [{ kind: "flat-response", message }];
}

export function gapWarnings(rowsLeftOut: number, balance: BalanceTest, response: ColumnProfile): Warning[] {
  if (rowsLeftOut === 0) return [];
  const isUneven = tailChance(balance.gapImbalance(response)) < UNEVEN_GAPS_CHANCE;
  const bias = isUneven
    ? " Some treatments lack the response more often than others, which can bias every comparison."
    : "";
  return [
    {
      kind: "rows-left-out",
      message: `${counted(rowsLeftOut, "person is", "people are")} left out for lack of a treatment or a response.${bias}`,
    },
  ];
}

/** The test for a sample ratio mismatch, on the people or the clusters in each arm. */
export function shareWarnings({ treatment, arms, shares }: Setup, counts: number[]): Warning[] {
  if (!shares) return [];
  const planned = arms.map((arm) => shares[arm]);
  const expected = planned.map((share) => (share * sum(counts)) / sum(planned));
  const chiSquared = sum(counts.map((count, arm) => (count - expected[arm]) ** 2 / expected[arm]));
  const percents = (sizes: number[]): string =>
    sizes.map((size) => `${+((100 * size) / sum(sizes)).toFixed(1)}%`).join(" : ");
  if (
    oneSidedChance(around(chiSquaredDeviate(chiSquared, arms.length - 1), NORMAL_95), Infinity) >=
    UNEVEN_SHARES_CHANCE
  ) {
    return [
      {
        kind: "reading",
        message: `The treatments' shares, ${percents(counts)}, agree with the planned ${percents(planned)}.`,
      },
    ];
  }
  const message =
    `The shares of ${showList(arms)} are ${percents(counts)}, but ${percents(planned)} were planned. Chance cannot explain this sample ratio mismatch: ` +
    "people were lost or added unevenly, which can bias every result. Find the cause before you trust any.";
  return [{ kind: "uneven-shares", column: treatment, message }];
}
