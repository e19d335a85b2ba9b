import { type Command, Option } from "commander";
import { keptInWords } from "../compute/data/words/kept.ts";
import { type AnalyseOptions, startAnalysis } from "../core/analysis/analyse.ts";
import { DEFAULT_METHOD } from "../core/analysis/plan.ts";
import { METHOD_NAMES } from "../core/methods/descriptions.ts";
import { saveModel } from "../core/storage/model-file.ts";
import type { Findings, ReadOptions } from "../core/table/read/format.ts";
import { readFileAsync } from "../core/table/read/read-table.ts";
import { checkOutput, readWhole, writeWhole } from "./files.ts";
import { addReadFlags, asAmounts, asCount, asNumber, gathered, namesIn, splitReadFlags } from "./flags.ts";
import { questionLines, reportLines } from "./report.ts";
import { note, withProgress } from "./terminal.ts";
import { analyseInThreads } from "./threads.ts";

const LISTS = ["features", "before", "after", "strata", "compare"] as const;

type Flags = ReadOptions &
  Omit<AnalyseOptions, (typeof LISTS)[number]> &
  Partial<Record<(typeof LISTS)[number], string[]>> & { json?: boolean; model?: string; workers?: number };

const EXAMPLES = `
A list is written with commas, or by giving its flag again.

Examples:
  uplift-lab analyse test.parquet
  uplift-lab analyse test.csv --treatment variant --response spend --costs coupon=2
  uplift-lab analyse test.csv --cluster user_id --before risk --model test.uplift
  uplift-lab analyse test.csv --json | jq -r .verdict`;

export function addAnalyse(program: Command): void {
  const command = program
    .command("analyse")
    .alias("analyze")
    .usage("FILE [options]")
    .summary("take an experiment to a verdict")
    .description("Takes an experiment to a verdict, as the data page does. What no flag says is guessed.")
    .argument("<FILE>", "a row for each person, in any format that the page reads; - for standard input")
    .option("--json", "print the library's result, without the model")
    .option("--model <OUT>", "save the model, for score, sql and the page")
    .option("--workers <N>", "the most threads to use (default: one for each core)", asCount)
    .optionsGroup("The experiment:")
    .option("--treatment <COLUMN>", "what each person got")
    .option("--response <COLUMN>", "what came of it")
    .option("--control <LABEL>", "the treatment that the others are compared with")
    .addOption(
      new Option("--goal <GOAL>", "whether a high or a low response is good").choices(["max", "min"]),
    )
    .option("--costs <LABEL=N,…>", "each treatment's cost, in the response's units", asAmounts)
    .option("--features <COLUMN,…>", "personalise by these alone; all count as known before", gathered)
    .option("--before <COLUMN,…>", "these were known before the treatment", gathered)
    .option("--after <COLUMN,…>", "these were measured after it", gathered)
    .option("--cluster <COLUMN>", "rows that share a value were assigned together")
    .option("--strata <COLUMN,…>", "the treatments' shares were fixed within these groups", gathered)
    .option("--propensity <COLUMN>", "each row's chance of the treatment that it got")
    .option("--shares <LABEL=N,…>", "the planned shares, to test the observed ones against", asAmounts)
    .option("--count <COLUMN>", "the people that a row stands for; the response is then how many converted")
    .option("--cap <N>", "a response above this counts as this", asNumber)
    .optionsGroup("The method:")
    .addOption(
      new Option("--method <NAME>", `the method that advises (default: ${DEFAULT_METHOD})`).choices(
        METHOD_NAMES,
      ),
    )
    .option("--compare <NAME,…>", "methods to score beside it", gathered)
    .option("--seed <N>", "the same seed gives the same result (default: 1)", asNumber);
  addReadFlags(command).addHelpText("after", EXAMPLES).action(analyseFile);
}

async function analyseFile(path: string, flags: Flags): Promise<void> {
  const [readOptions, { json, model: out, workers, ...given }] = splitReadFlags(flags);
  if (out !== undefined) checkOutput("--model", out, [path]);
  const findings: Findings = { format: {}, notes: [] };
  const start = await withProgress("Reading  ", async (onProgress) => {
    const { table } = await readFileAsync(await readWhole(path), readOptions, findings, { onProgress });
    const lists = LISTS.map((name) => [name, given[name] && namesIn(given[name], Object.keys(table))]);
    return startAnalysis(table, { ...given, ...Object.fromEntries(lists) });
  });
  // The report has the doubts among its warnings.
  for (const { text, doubt } of findings.notes) if (json || !doubt) note(text);

  const { model, ...analysis } = await withProgress("Analysing", (onProgress) =>
    analyseInThreads(start, workers, onProgress),
  );
  if (out !== undefined) await writeWhole(out, [saveModel(model)]);

  const result = { ...analysis, review: start.outline.review, notes: findings.notes, isSimulated: false };
  if (json) {
    console.log(JSON.stringify(analysis, null, 2));
    for (const line of questionLines(result)) note(line);
  } else console.log(reportLines(result, model.warnings).join("\n"));
  if (out !== undefined)
    note(`Saved the model as ${out}, with a small one for sql. ${keptInWords(model, "small")}`);
}
