import { show, showList } from "../../checks.ts";
import { type MethodName, METHODS } from "../../methods/catalogue.ts";
import { METHOD_NAMES } from "../../methods/descriptions.ts";
import { readOutcomes } from "../../table/outcomes.ts";
import { counted, LIMITS, showCount } from "../../table/read/limits.ts";
import type { Goal, Roles, Table } from "../../types.ts";
import { FEWEST_ROWS_IN_AN_ARM } from "../plan.ts";
import { type ArmSummary, isYesNoResponse, summariseArms } from "./arms.ts";
import { type Concern, findConcerns } from "./concerns.ts";
import { armRowsOf, gapImbalance, tailChance } from "./dependence.ts";
import { guessArmColumn, guessControl, guessResponseColumn } from "./guess.ts";
import { soundsLikeHarm } from "./names.ts";
import type { ColumnProfile } from "./profile.ts";

const SMALL_ARM_ROWS = 100;
/** A response hardly varies if this share of the rows has one value, or if so few rows of an arm have another. */
const NEARLY_ALL = 0.98;
const FEW_EVENTS = 20;
const UNEVEN_GAPS_CHANCE = 0.001;

/** What the user has decided. The rest is guessed. */
export type Choices = {
  treatment?: string;
  response?: string;
  control?: string;
  goal?: Goal;
  costs?: [arm: string, cost: number][];
  features?: [column: string, isUsed: boolean][];
};

/** Everything that an analysis needs to know of a table. Rows of other arms than `arms` are left out. */
export type Setup = Required<Roles> & { arms: string[]; features: string[] };

export type Warning = {
  kind: "not-randomised" | "tiny-arm" | "flat-response" | "rows-left-out";
  text: string;
};

export type Review = {
  setup: Setup;
  arms: ArmSummary[];
  isYesNo: boolean;
  concerns: Concern[];
  warnings: Warning[];
  /** Why training cannot start. */
  obstacle?: string;
  /** The methods that cannot learn from such data. */
  unsuited?: MethodName[];
};

/** Completes the user's choices with guesses, and looks for what would ruin the analysis. */
export function reviewSetup(table: Table, columns: ColumnProfile[], choices: Choices = {}): Review {
  const named = (name: string | undefined): ColumnProfile | undefined =>
    columns.find((column) => column.name === name);
  const arm =
    named(choices.treatment) ?? guessArmColumn(columns.filter(({ name }) => name !== choices.response));
  const chosen = named(choices.response);
  const response = chosen && chosen !== arm ? chosen : guessResponseColumn(columns, arm);
  const setup: Setup = {
    treatment: arm?.name ?? "",
    response: response?.name ?? "",
    control: "",
    goal: choices.goal ?? (soundsLikeHarm(response?.name ?? "") ? "min" : "max"),
    costs: {},
    arms: [],
    features: [],
  };
  const refuse = (obstacle: string): Review => ({
    setup,
    arms: [],
    isYesNo: false,
    concerns: [],
    warnings: [],
    obstacle,
  });
  if (!arm)
    return refuse(
      `No column has from 2 to ${LIMITS.arms} different values, as the treatment must. Check how the file was read.`,
    );
  if (!response)
    return refuse(
      "No column holds numbers, or yes and no, as the response must. Check how the file was read.",
    );
  if (response.levels)
    return refuse(`${show(response.name)} holds text. Choose a response that holds numbers, or yes and no.`);
  if (arm.distinct > LIMITS.arms) return refuse(tooManyArms(arm.name, arm.distinct));
  if (!arm.values.some((value, row) => !Number.isNaN(value + response.values[row]))) {
    return refuse(`Nobody has both a ${show(arm.name)} and a ${show(response.name)}. Choose other columns.`);
  }

  const { outcomes, rowsLeftOut } = readOutcomes(table, { treatment: arm.name, response: response.name });
  if (outcomes.arms.length > LIMITS.arms) return refuse(tooManyArms(arm.name, outcomes.arms.length));
  const summaries = summariseArms(outcomes);
  const usable = summaries.filter(({ isTooSmall }) => !isTooSmall).map((summary) => summary.arm);
  setup.control = usable.find((name) => name === choices.control) ?? guessControl(usable) ?? "";
  setup.arms = usable.toSorted((a, b) => +(b === setup.control) - +(a === setup.control));
  setup.costs = Object.fromEntries(
    (choices.costs ?? []).filter(([name, cost]) => usable.includes(name) && cost !== 0),
  );

  const concerns = findConcerns(columns, arm, response);
  const ticks = new Map(choices.features);
  setup.features = columns
    .filter((column) => column !== arm && column !== response)
    .map(({ name }) => name)
    .filter((name) => ticks.get(name) ?? !concerns.some(({ column, isClear }) => column === name && isClear));

  const place = ({ arm: name, isTooSmall }: ArmSummary): number =>
    isTooSmall ? LIMITS.arms : setup.arms.indexOf(name);
  const arms = summaries.toSorted((a, b) => place(a) - place(b));
  const warnings = [
    ...randomisationWarnings(concerns),
    ...armWarnings(arms),
    ...responseWarnings(response, usable.length, outcomes.response.length),
    ...gapWarnings(rowsLeftOut, arm, response),
  ];
  const isConstant = outcomes.response.every((value) => value === outcomes.response[0]);
  return {
    setup,
    arms,
    isYesNo: isYesNoResponse(outcomes),
    concerns,
    warnings,
    obstacle: obstacleTo(setup, isConstant),
    unsuited: METHOD_NAMES.filter((name) => METHODS[name].refusal?.(outcomes)),
  };
}

function tooManyArms(column: string, count: number): string {
  return `${show(column)} has ${showCount(count)} different values, and the limit is ${LIMITS.arms} treatments. Choose the column that says what each person got.`;
}

function obstacleTo({ arms, features, response }: Setup, isConstant: boolean): string | undefined {
  if (arms.length < 2)
    return `It takes two treatments with at least ${FEWEST_ROWS_IN_AN_ARM} people each. Check the treatment column.`;
  if (isConstant)
    return `${show(response)} is the same for everyone, so there is nothing to learn. Choose another response.`;
  return features.length === 0 ? "Tick at least one feature that describes the people." : undefined;
}

function randomisationWarnings(concerns: Concern[]): Warning[] {
  const uneven = concerns.filter(({ kind }) => kind === "imbalance").map(({ column }) => column);
  if (uneven.length === 0) return [];
  const text =
    `The groups differ in ${showList(uneven, 6)} by more than chance. Unless that came after the treatment, ` +
    "the treatments do not look randomised, and no result here can be trusted.";
  return [{ kind: "not-randomised", text }];
}

function armWarnings(arms: ArmSummary[]): Warning[] {
  return arms
    .filter(({ size }) => size < SMALL_ARM_ROWS)
    .map(({ arm, size, isTooSmall }) => ({
      kind: "tiny-arm",
      text:
        `Treatment ${show(arm)} has only ${counted(size, "person", "people")}, so ` +
        (isTooSmall
          ? `it is left out: it takes ${FEWEST_ROWS_IN_AN_ARM}. Correct the label if it is a slip.`
          : "its estimates will be noisy."),
    }));
}

function responseWarnings(
  { name, counts, codes, values, distinct, present }: ColumnProfile,
  armCount: number,
  rowCount: number,
): Warning[] {
  const most = counts.slice(0, distinct).reduce((largest, count) => Math.max(largest, count), 0);
  const share = most / present;
  if (share === 1 || share < 0.8 || (share < NEARLY_ALL && (1 - share) * rowCount >= FEW_EVENTS * armCount))
    return [];
  const text =
    `${show(name)} hardly varies: it is ${values[codes.indexOf(counts.indexOf(most))]} for ${(Math.floor(1000 * share) / 10).toFixed(1)}% of people. ` +
    "The few others carry all the information, so expect wide intervals.";
  return [{ kind: "flat-response", text }];
}

function gapWarnings(rowsLeftOut: number, arm: ColumnProfile, response: ColumnProfile): Warning[] {
  if (rowsLeftOut === 0) return [];
  const isUneven = tailChance(gapImbalance(response, armRowsOf(arm))) < UNEVEN_GAPS_CHANCE;
  const bias = isUneven
    ? " Some treatments lack the response more often than others, which can bias every comparison."
    : "";
  return [
    {
      kind: "rows-left-out",
      text: `${counted(rowsLeftOut, "person is", "people are")} left out for lack of a treatment or a response.${bias}`,
    },
  ];
}
