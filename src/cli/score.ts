import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { readBatches } from "../compute/data/batches/read-batches.ts";
import { Scorer } from "../compute/data/score-file.ts";
import { quoted } from "../compute/data/words/phrases.ts";
import { counted, listed, showCount } from "../core/format.ts";
import type { Note, ReadOptions } from "../core/table/read/format.ts";
import type { StoredFile } from "../core/table/read/stored-file.ts";
import type { Progress } from "../core/types.ts";
import { checkOutput, readModel, withStoredFile, writeWhole } from "./files.ts";
import { addReadFlags, splitReadFlags } from "./flags.ts";
import { note, withProgress } from "./terminal.ts";

type Flags = ReadOptions & { out?: string };

const OTHER_FORMATS = /\.(parquet|pq|xlsx?|ods|jsonl?|ndjson|sav|dta|tsv|zip|zst)(\.gz)?$/i;
const EXAMPLES = `
The output has the file's own columns and rows, then each treatment's prediction and the advice.

Examples:
  uplift-lab score test.uplift customers.parquet --out advice.csv
  uplift-lab score test.uplift customers.csv.gz --out advice.csv.gz
  cat customers.csv | uplift-lab score test.uplift - | head`;

export function addScore(program: Command): void {
  const command = program
    .command("score")
    .usage("MODEL FILE [--out OUT]")
    .summary("add a model's advice to each row of a file")
    .description(
      "Adds a model's advice to each row of a file. CSV, JSON Lines and Parquet may be of any length.",
    )
    .argument("<MODEL>", "a model that analyse --model or the page saved")
    .argument("<FILE>", "a row for each person, with the model's features; - for standard input")
    .option("--out <OUT>", "the CSV file to write, gzipped if it ends in .gz (default: standard output)");
  addReadFlags(command).addHelpText("after", EXAMPLES).action(scoreFile);
}

async function scoreFile(modelPath: string, path: string, flags: Flags): Promise<void> {
  const [readOptions, { out }] = splitReadFlags(flags);
  if (out !== undefined) checkOutput("--out", out, [modelPath, path]);
  if (out !== undefined && OTHER_FORMATS.test(out))
    throw new Error(
      `score writes CSV, which ${JSON.stringify(out)} would not suggest. End it in .csv or .csv.gz.`,
    );
  const model = await readModel(modelPath);
  const scorer = new Scorer(model);
  const notes: Note[] = [];

  async function* scored(file: StoredFile, onProgress: Progress): AsyncGenerator<string> {
    for await (const batch of readBatches(file, readOptions, scorer.kinds)) {
      notes.push(...batch.notes);
      yield* scorer.score(batch);
      onProgress(batch.share);
    }
  }
  await withProgress("Scoring", (onProgress) =>
    withStoredFile(path, (file) =>
      out === undefined
        ? pipeline(scored(file, onProgress), process.stdout, { end: false })
        : writeWhole(out, scored(file, onProgress), /\.gz$/i.test(out)),
    ),
  );

  for (const { text } of [...notes, ...scorer.notes()]) note(text);
  const total = scorer.advised.reduce((sum, count) => sum + count);
  const shares = model.arms.map((arm, at) => `${quoted(arm)} for ${showCount(scorer.advised[at])}`);
  note(`Scored ${counted(total, "person", "people")}: the advice is ${listed(shares)}.`);
}
