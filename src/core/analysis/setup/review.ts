import { show } from "../../checks.ts";
import { counted, showCount } from "../../format.ts";
import { type MethodName, METHODS } from "../../methods/catalogue.ts";
import { METHOD_NAMES } from "../../methods/descriptions.ts";
import { countRows } from "../../table/columns.ts";
import { strataOf } from "../../table/design.ts";
import { readOutcomes } from "../../table/outcomes.ts";
import { LIMITS } from "../../table/read/limits.ts";
import type { Table } from "../../types.ts";
import { FEWEST_ROWS_IN_AN_ARM } from "../plan.ts";
import { type ArmSummary, isYesNoResponse, summariseArms } from "./arms.ts";
import { BalanceTest } from "./balance.ts";
import { type Concern, findConcerns } from "./concerns.ts";
import { isTime, reviewDesign } from "./design.ts";
import { guessArmColumn, guessControl, guessResponseColumn } from "./guess.ts";
import { soundsLikeHarm, soundsLikeTime, soundsLikeUnit } from "./names.ts";
import {
  BLANK_ARM,
  blanksAreControl,
  conversionsOf,
  expandCounts,
  guessCountColumn,
  hasBlankGroup,
  labelBlanks,
} from "./people.ts";
import { type ColumnProfile, profileTable } from "./profile.ts";
import type { Choices, Setup, Warning } from "./setup.ts";
import { armWarnings, gapWarnings, responseWarnings } from "./warnings.ts";

export type Review = {
  setup: Setup;
  arms: ArmSummary[];
  isYesNo: boolean;
  concerns: Concern[];
  /** The columns that differ between arms and of which the user has said nothing, the surest first. */
  openColumns: string[];
  /** The strata that are times, and so are cut into periods. */
  times: string[];
  warnings: Warning[];
  /** Whether so many people have no label that they could be the control. */
  hasBlanks?: boolean;
  /** Why training cannot start. */
  obstacle?: string;
  /** The methods that cannot learn from such data. */
  unsuited?: MethodName[];
};

/** Completes the user's choices with guesses, and looks for what would ruin the analysis. */
export function reviewSetup(table: Table, columns: ColumnProfile[], choices: Choices = {}): Review {
  const named = (name: string | null | undefined): ColumnProfile | undefined =>
    columns.find((column) => column.name === name);
  const given = [
    choices.response,
    choices.cluster,
    choices.propensity,
    choices.count,
    ...(choices.strata ?? []),
  ];
  const arm = named(choices.treatment) ?? guessArmColumn(columns.filter(({ name }) => !given.includes(name)));
  const chosen = choices.response === arm?.name ? undefined : named(choices.response);
  const count =
    arm &&
    (choices.count === undefined ? guessCountColumn(columns, arm, chosen?.name) : named(choices.count));
  const before = (choices.features ?? []).flatMap(([name, isUsed]) => (isUsed ? name : []));
  const possible = (count ? conversionsOf(count, columns) : columns).filter(
    ({ name }) => !given.includes(name),
  );
  const response =
    chosen ??
    guessResponseColumn(
      possible.filter(({ name }) => !before.includes(name)),
      arm,
    ) ??
    guessResponseColumn(possible, arm);

  const setup: Setup = {
    treatment: arm?.name ?? "",
    response: response?.name ?? "",
    control: "",
    goal: choices.goal ?? (soundsLikeHarm(response?.name ?? "") ? "min" : "max"),
    costs: {},
    arms: [],
    features: [],
    ...(count && { count: count.name }),
    ...(choices.cap !== undefined && { cap: choices.cap }),
  };
  try {
    checkRoles(arm, response, count);
    return reviewPeople(table, columns, setup, choices);
  } catch (error) {
    const obstacle = (error as Error).message;
    return {
      setup,
      arms: [],
      isYesNo: false,
      concerns: [],
      openColumns: [],
      times: [],
      warnings: [],
      obstacle,
    };
  }
}

function checkRoles(arm?: ColumnProfile, response?: ColumnProfile, count?: ColumnProfile): void {
  if (!arm)
    throw new Error(
      `No column has from 2 to ${LIMITS.arms} different values, as the treatment must. Check how the file was read.`,
    );
  if (count && (!response || count === arm || count === response)) {
    throw new Error(
      `No other column says how many of ${show(count.name)} converted. Choose another column of counts, or none.`,
    );
  }
  if (!response)
    throw new Error(
      "No column holds numbers, or yes and no, as the response must. Check how the file was read.",
    );
  if (response.levels)
    throw new Error(
      `${show(response.name)} holds text. Choose a response that holds numbers, or yes and no.`,
    );
  if (arm.distinct > LIMITS.arms) throw new Error(tooManyArms(arm.name, arm.distinct));
  if (!arm.values.some((value, row) => !Number.isNaN(value + response.values[row]))) {
    throw new Error(
      `Nobody has both a ${show(arm.name)} and a ${show(response.name)}. Choose other columns.`,
    );
  }
}

/** Gives the table a labelled row for each person, where it is a table of counts or its control is blank. */
function asPeople(
  table: Table,
  columns: ColumnProfile[],
  { treatment, response, count }: Setup,
  control: string | undefined,
): { people: Table; profiles: ColumnProfile[]; hasBlanks: boolean; notes: Warning[] } {
  const profile = (people: Table): ColumnProfile[] =>
    profileTable(
      people,
      columns.map(({ name }) => name),
      columns.map(({ isDate }) => (isDate ? "date" : "number")),
    );
  const notes: Warning[] = [];
  let [people, profiles] = [table, columns];
  if (count !== undefined) {
    people = expandCounts(table, count, response);
    profiles = profile(people);
    const message = `This is a table of counts: its rows stand for the ${counted(countRows(people), "person", "people")} in ${show(count)}, and ${show(response)} is how many of them converted.`;
    notes.push({ kind: "reading", column: count, message });
  }
  const [arm, outcome] = [treatment, response].map((role) => profiles.find(({ name }) => name === role)!);
  if (
    control === BLANK_ARM ||
    (blanksAreControl(arm, outcome) &&
      !arm.levels?.includes(control!) &&
      !arm.values.includes(Number(control) || Infinity))
  ) {
    people = labelBlanks(people, treatment);
    profiles = profile(people);
    const message = `Many people have an empty ${show(treatment)}, so the empty label is taken as the control, ${show(BLANK_ARM)}. If they were not in the experiment, choose another control.`;
    notes.push({ kind: "reading", column: treatment, message });
  }
  return { people, profiles, hasBlanks: hasBlankGroup(arm), notes };
}

/** Fills in the rest of `setup`. */
function reviewPeople(table: Table, fileColumns: ColumnProfile[], setup: Setup, choices: Choices): Review {
  const { people, profiles, hasBlanks, notes } = asPeople(table, fileColumns, setup, choices.control);
  const [arm, response] = [setup.treatment, setup.response].map((role) =>
    profiles.find(({ name }) => name === role)!,
  );
  const { outcomes, rowsLeftOut } = readOutcomes(people, { treatment: arm.name, response: response.name });
  if (outcomes.arms.length > LIMITS.arms) throw new Error(tooManyArms(arm.name, outcomes.arms.length));
  const summaries = summariseArms(outcomes);
  const usable = summaries.filter(({ isTooSmall }) => !isTooSmall).map((summary) => summary.arm);
  setup.control = usable.find((name) => name === choices.control) ?? guessControl(usable) ?? "";
  setup.arms = usable.toSorted((a, b) => +(b === setup.control) - +(a === setup.control));
  setup.costs = Object.fromEntries(
    (choices.costs ?? []).filter(([name, cost]) => usable.includes(name) && cost !== 0),
  );
  const shares = new Map(choices.shares);
  if (shares.size > 0 && usable.every((name) => shares.get(name)! > 0))
    setup.shares = Object.fromEntries(usable.map((name) => [name, shares.get(name)!]));

  const others = profiles.filter(
    (column) => column !== arm && column !== response && column.name !== setup.count,
  );
  const totals = setup.count === undefined ? [] : totalsAmong(others, arm);
  const { design, assignment, ...ofDesign } = reviewDesign(
    others.filter(({ name }) => !totals.some(({ column }) => column === name)),
    arm,
    choices,
  );
  Object.assign(setup, design);

  const balance = new BalanceTest(assignment);
  const eligible = others.filter(({ name }) => name !== design.cluster && name !== design.propensity);
  const settled = [...totals, ...ofDesign.concerns];
  const candidates = eligible.filter(
    ({ name }) => !settled.some(({ column }) => column === name) && !strataOf(design).includes(name),
  );
  const concerns = [...settled, ...findConcerns(profiles, candidates, arm, response, balance)];
  const ticks = new Map([
    ...(choices.features ?? []),
    ...(choices.after ?? []).map((name) => [name, false] as const),
  ]);
  setup.features = eligible
    .map(({ name }) => name)
    .filter((name) => ticks.get(name) ?? !concerns.some(({ column, isClear }) => column === name && isClear));
  const unanswered = concerns.filter(({ column, isClear }) => isClear && !ticks.has(column));

  const place = ({ arm: name, isTooSmall }: ArmSummary): number =>
    isTooSmall ? LIMITS.arms : setup.arms.indexOf(name);
  const arms = summaries.toSorted((a, b) => place(a) - place(b));
  const isConstant = outcomes.response.every((value) => value === outcomes.response[0]);
  return {
    setup,
    arms,
    isYesNo: isYesNoResponse(outcomes),
    concerns,
    openColumns: unanswered.filter(({ kind }) => kind === "imbalance").map(({ column }) => column),
    times: others
      .filter((column) => strataOf(design).includes(column.name) && isTime(column))
      .map(({ name }) => name),
    warnings: [
      ...notes,
      ...ofDesign.warnings,
      ...unanswered.filter(({ kind }) => kind === "outcome").map(leftOutWarning),
      ...unanswered
        .filter(({ kind }) => kind === "order")
        .map(({ column, text }): Warning => ({
          kind: "uneven-shares",
          column,
          message: `${show(column)}: ${text}`,
        })),
      ...armWarnings(arms),
      ...responseWarnings(response, usable.length, outcomes.response.length),
      ...gapWarnings(rowsLeftOut, balance, response),
    ],
    hasBlanks,
    obstacle: obstacleTo(setup, isConstant),
    unsuited: METHOD_NAMES.filter((name) => METHODS[name].refusal?.(outcomes)),
  };
}

/** In a table of counts, a group's own features come again under each arm. Numbers that mostly do not are totals or rates. */
function totalsAmong(columns: ColumnProfile[], arm: ColumnProfile): Concern[] {
  const isTotal = ({ name, levels, codes, distinct }: ColumnProfile): boolean =>
    !levels &&
    !soundsLikeUnit(name) &&
    !soundsLikeTime(name) &&
    new Set(codes.map((code, row) => code * arm.counts.length + arm.codes[row])).size < 1.5 * distinct;
  return columns.filter(isTotal).map(({ name }) => ({
    column: name,
    kind: "outcome",
    text: "It looks like a total or a rate of its row.",
    isClear: true,
  }));
}

function leftOutWarning({ column, text }: Concern): Warning {
  return {
    kind: "left-out",
    column,
    message: `${show(column)} is left out. ${text} If it was known before the treatment, make it a feature.`,
  };
}

function tooManyArms(column: string, count: number): string {
  return `${show(column)} has ${showCount(count)} different values, and the limit is ${LIMITS.arms} treatments. Choose the column that says what each person got.`;
}

function obstacleTo({ arms, response }: Setup, isConstant: boolean): string | undefined {
  if (arms.length < 2)
    return `It takes two treatments with at least ${FEWEST_ROWS_IN_AN_ARM} people each. Check the treatment column.`;
  if (isConstant)
    return `${show(response)} is the same for everyone, so there is nothing to learn. Choose another response.`;
  return undefined;
}
