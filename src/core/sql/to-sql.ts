import { sum } from "../arrays.ts";
import { type Check, checkOptions, checkValue, oneOf, show } from "../checks.ts";
import type { Tree } from "../forest/tree.ts";
import { checkModel, type Model } from "../methods/model.ts";
import { ANY_NUMBER, type Question, type SimpleRule } from "../methods/simple-rule.ts";
import { showDate } from "../table/read/dates.ts";
import { asText, cellsOf, codeOf, expectationsOf, inComment, numberOf } from "./columns.ts";
import { type Dialect, DIALECT_NAMES, type DialectName, DIALECTS } from "./dialects.ts";
import { Query } from "./query.ts";
import { formulaOf } from "./responses.ts";

export type SqlOptions = {
  dialect: DialectName;
  /** The table or view to score: `people`, or `crm.people`. Put a part that has a dot in double quotes. */
  table: string;
};

/** What all three engines were seen to run. */
const MOST = { leaves: 5000, depth: 64, bytes: 1_000_000 };
const COMMENT_WIDTH = 72;

const PART = /"((?:[^"]|"")+)"(?=\.|$)|`((?:[^`]|``)+)`(?=\.|$)|([^.]+)/g;

const OPTION_CHECKS: Record<keyof SqlOptions, Check> = {
  dialect: oneOf(...DIALECT_NAMES),
  table: {
    allowed: 'a table\'s name, such as "people" or "crm.people"',
    accepts: (name) => typeof name === "string" && name.trim() !== "" && name.match(PART)?.join(".") === name,
  },
};

/** One SELECT: the table's columns, each arm's prediction, and `advice`, which is exactly that of `predict`. */
export function toSql(model: Model, options: SqlOptions): string {
  const { dialect, table } = readOptions(model, options);
  const { arms, settings, engine } = model;
  const formula = formulaOf(model);
  if (!formula)
    throw refusal(
      model,
      `A model of ${show(settings.method)} is not a sum of trees and lines, so it has no query`,
    );
  const leaves = sum(formula.trees.map(({ left }) => (left.length + 1) / 2));
  if (leaves > MOST.leaves) throw tooLarge(model, `${leaves} leaves`, MOST.leaves);
  const depth = Math.max(...formula.trees.map(depthOf));
  if (depth > MOST.depth) throw tooLarge(model, `a tree ${depth} splits deep`, MOST.depth);

  const query = new Query(dialect, engine.features);
  const responses = formula.responses(query).map((response) => query.define(response));
  const { objective, tieGap } = formula;
  const utilities = responses.map((response, arm) => {
    const cost = objective.costs[arm];
    return `${objective.sign < 0 ? "-" : ""}${response}${cost === 0 ? "" : ` - ${dialect.double(cost)}`}`;
  });
  const enough = query.define(`greatest(${utilities.join(", ")}) - ${dialect.double(tieGap)}`);
  const whens = arms
    .slice(0, -1)
    .map((arm, at) => `WHEN ${utilities[at]} >= ${enough} THEN ${dialect.string(arm)}`);
  const advice = `CASE ${whens.join(" ")} ELSE ${dialect.string(arms.at(-1)!)} END`;

  const names = predictionNames(model, dialect);
  const costs = Object.entries(settings.costs).map(([arm, cost]) => `${inComment(arm)} ${cost}`);
  const about =
    `Uplift Lab, for ${dialect.title}. Adds the ${inComment(settings.response)} that is predicted under ` +
    `${arms.map(inComment).join(", ")}, and advises the ${settings.goal === "max" ? "highest" : "lowest"}` +
    `${costs.length > 0 ? ` after costs (${costs.join(", ")})` : ""}. A tie goes to the first.`;
  const outputs = [
    ...responses.map((response, arm) => [names[arm], response]),
    [unusedName(model, "advice"), advice],
  ];
  const sql =
    commentOf(about, expectationsOf(query.usedFeatures)) +
    query.select(
      table,
      outputs.map(([name, value]) => [dialect.name(name), value]),
    );
  const { length } = new TextEncoder().encode(sql);
  if (length > MOST.bytes) throw tooLarge(model, `${length} bytes`, MOST.bytes);
  return sql;
}

/** The readable rule that an analysis's model carries, as one SELECT: the table's columns and `advice`. */
export function ruleToSql(model: Model, options: SqlOptions): string {
  const { dialect, table } = readOptions(model, options);
  const { arms, rule, engine } = model;
  if (!rule)
    throw new Error(
      "This model carries no readable rule. Analyse the experiment again, and save that model.",
    );
  const used = new Set<number>();
  const conditionOf = (question: Question): string => {
    const feature = engine.features[question.feature];
    used.add(question.feature);
    if ("atMost" in question) {
      const { atMost } = question;
      const meaning = atMost === ANY_NUMBER ? "not missing" : feature.form === "date" && showDate(atMost);
      return `${numberOf(dialect, feature)} <= ${dialect.double(atMost)}${meaning ? ` /* ${meaning} */` : ""}`;
    }
    const wanted = new Set(question.levels);
    const { texts, numbers } = cellsOf(feature, wanted);
    return numbers.length === 0 && texts.every(([text]) => dialect.canHold(text))
      ? `${asText(dialect, dialect.name(feature.name))} IN (${texts.map(([text]) => dialect.string(text)).join(", ")})`
      : `${codeOf(dialect, feature, wanted)} >= 0`;
  };
  const adviceOf = (branch: SimpleRule, indent: string): string => {
    if ("arm" in branch) return dialect.string(arms[branch.arm]);
    const [yes, no] = [branch.yes, branch.no].map((next) => adviceOf(next, `${indent}  `));
    return `CASE\n${indent}  WHEN ${conditionOf(branch.question)} THEN ${yes}\n${indent}  ELSE ${no}\n${indent}END`;
  };
  const advice = adviceOf(rule, "  ");
  const about = `Uplift Lab, for ${dialect.title}. Adds the advice of the readable rule. A missing value always takes the ELSE.`;
  return (
    commentOf(about, expectationsOf(engine.features.filter((_, feature) => used.has(feature)))) +
    `SELECT\n  *,\n  ${advice} AS ${dialect.name(unusedName(model, "advice"))}\nFROM ${table}\n`
  );
}

function readOptions(model: Model, options: SqlOptions): { dialect: Dialect; table: string } {
  checkModel(model, "toSql(model, options)");
  checkOptions("toSql", options, OPTION_CHECKS);
  for (const name of ["dialect", "table"] as const) checkValue(name, options[name], OPTION_CHECKS[name]);
  const dialect = DIALECTS[options.dialect];
  const parts = Array.from(
    options.table.matchAll(PART),
    ([, quoted, ticked, plain]) => plain ?? quoted?.replaceAll('""', '"') ?? ticked.replaceAll("``", "`"),
  );
  return { dialect, table: dialect.name(...parts) };
}

function depthOf({ left }: Tree): number {
  const depths = new Int32Array(left.length);
  for (const [node, child] of left.entries()) if (child > 0) depths.fill(depths[node] + 1, child, child + 2);
  return Math.max(...depths);
}

function refusal({ small, settings }: Model, why: string): Error {
  const cure =
    settings.method === "distilled"
      ? "Give distil fewer leaves."
      : small
        ? "Take the small model that it carries, model.small, or make one with distil(model, table)."
        : "Analyse the experiment again, which makes a small model that imitates it, or make one with distil(model, table).";
  return new Error(`${why}. ${cure}`);
}

function tooLarge(model: Model, size: string, limit: number): Error {
  return refusal(
    model,
    `The model is too large for a query: it would take ${size}, and the limit is ${limit}`,
  );
}

/** As in a scored file. Where an engine would cut those names short, or take two for one, they are numbered. */
function predictionNames(model: Model, { longestName }: Dialect): string[] {
  const { arms, settings } = model;
  const names = arms.map((arm) => unusedName(model, `predicted ${settings.response}: ${arm}`));
  const areSafe =
    new Set(names.map((name) => name.toLowerCase())).size === names.length &&
    names.every((name) => new TextEncoder().encode(name).length <= longestName && !/\p{Cc}|\$\{/u.test(name));
  return areSafe ? names : arms.map((_, arm) => unusedName(model, `predicted ${arm + 1}`));
}

/** Only the columns that the model knows of can be avoided. */
function unusedName(model: Model, name: string): string {
  const { features, treatment, response } = model.settings;
  const isTaken = [...features, treatment, response].some((own) => own.toLowerCase() === name.toLowerCase());
  return isTaken ? unusedName(model, `new ${name}`) : name;
}

function commentOf(about: string, expectations: string[]): string {
  // A line breaks only at a space after no backslash, since in Spark a backslash joins two lines.
  const line = new RegExp(`(.{0,${COMMENT_WIDTH}}[^\\\\ ]|.*?[^\\\\ ])(?: +|$)`, "g");
  const wrapped = (text: string, indent: string): string[] =>
    Array.from(text.matchAll(line), ([, words], at) => `-- ${at > 0 ? indent : ""}${words}\n`);
  const expected = expectations.length > 0 ? ["It expects these columns:", ...expectations] : [];
  return [...wrapped(about, ""), ...expected.flatMap((text) => wrapped(text, "  "))].join("");
}
