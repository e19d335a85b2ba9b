import { type Command, Option } from "commander";
import { keptInWords } from "../compute/data/words/kept.ts";
import { DIALECT_NAMES } from "../core/sql/dialects.ts";
import { ruleToSql, type SqlOptions, toSql } from "../core/sql/to-sql.ts";
import { readModel } from "./files.ts";
import { note } from "./terminal.ts";

const EXAMPLES = `
A saved analysis carries a small model that imitates its own, and a readable rule, so no data is needed.

Examples:
  uplift-lab sql test.uplift --dialect postgres --table crm.customers > advice.sql
  uplift-lab sql test.uplift --dialect spark --table customers --rule`;

export function addSql(program: Command): void {
  program
    .command("sql")
    .usage("MODEL --dialect D --table T [--rule]")
    .summary("write a model's advice as one SELECT")
    .description(
      "Writes one SELECT that gives a table's columns, each treatment's prediction and the advice.",
    )
    .argument("<MODEL>", "a model that analyse --model or the page saved")
    .addOption(
      new Option("--dialect <D>", "the engine that will run it").choices(DIALECT_NAMES).makeOptionMandatory(),
    )
    .requiredOption("--table <T>", "the table or view to score, such as crm.customers")
    .option("--rule", "write the readable rule, which gives the advice alone")
    .addHelpText("after", EXAMPLES)
    .action(writeSql);
}

async function writeSql(path: string, { rule, ...options }: SqlOptions & { rule?: boolean }): Promise<void> {
  const model = await readModel(path);
  try {
    process.stdout.write(rule ? ruleToSql(model, options) : toSql(model.small ?? model, options));
  } catch (cause) {
    const { message } = cause as Error;
    if (!message.includes("distil(")) throw cause;
    throw new Error(`${message} Or save one with "uplift-lab analyse FILE --model OUT".`, { cause });
  }
  if (rule) note(`This is the analysis's readable rule. ${keptInWords(model, "rule")}`);
  else if (model.small)
    note(`This is the analysis's small model, not its full one. ${keptInWords(model, "small")}`);
}
