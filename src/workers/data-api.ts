import { exampleFile, type ExampleName } from "../compute/data/example.ts";
import { adviceMap, type AdviceMap, type FeatureRange, featureRanges } from "../compute/data/map.ts";
import { scoreFile } from "../compute/data/score-file.ts";
import { type AnalysisJob, doJob, type Final } from "../core/analysis/jobs.ts";
import { prepareReadings, type Readings } from "../core/analysis/readings.ts";
import { hasBlankGroup } from "../core/analysis/setup/people.ts";
import { type ColumnProfile, profileTable } from "../core/analysis/setup/profile.ts";
import { type Review, reviewSetup } from "../core/analysis/setup/review.ts";
import type { Choices } from "../core/analysis/setup/setup.ts";
import type { Model } from "../core/methods/model.ts";
import { ruleToSql, toSql } from "../core/sql/to-sql.ts";
import { pack, unpackContent } from "../core/storage/container.ts";
import { loadModel, saveModel } from "../core/storage/model-file.ts";
import { csvFile } from "../core/table/csv.ts";
import type { Findings } from "../core/table/read/format.ts";
import { checkSize } from "../core/table/read/limits.ts";
import { readFileAsync } from "../core/table/read/read-table.ts";
import type { Progress, Table } from "../core/types.ts";
import {
  type Attempt,
  freshId,
  type KeyedBlob,
  type PackedExperiment,
  type PackedModel,
  type Preview,
  type Source,
  type SqlRequest,
} from "./data-messages.ts";
import { throttled } from "./serve.ts";

const PREVIEW_ROWS = 5;

type Loaded = { table: Table; profiles: ColumnProfile[]; preview: Preview; findings: Findings; blob: Blob };

/** Keeps the latest thing decoded. A failure leaves the one before in place. */
class Latest<T> {
  private kept?: { id: string; value: T };

  async of({ id, blob }: KeyedBlob, decode: (bytes: Uint8Array) => T | Promise<T>): Promise<T> {
    if (this.kept?.id !== id) this.kept = { id, value: await decode(await bytesOf(blob)) };
    return this.kept.value;
  }
}

async function bytesOf(blob: Blob): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    throw new Error("The file could not be opened: it may be a folder, or have moved. Choose it again.", {
      cause,
    });
  }
}

function blobOf(bytes: Uint8Array): Blob {
  return new Blob([bytes as Uint8Array<ArrayBuffer>]);
}

async function attempt<T>({ blob }: Source, work: (findings: Findings) => Promise<T>): Promise<Attempt<T>> {
  const findings: Findings = { format: {}, notes: [] };
  try {
    checkSize(blob.size);
    const value = await work(findings);
    return { ...findings, value };
  } catch (error) {
    return { ...findings, error: (error as Error).message };
  }
}

/** Every call names all that it needs, so a new worker can take over from one that was stopped. */
export class DataApi {
  private readonly file: Latest<Loaded> = new Latest();
  private readonly readings: Latest<Readings> = new Latest();
  private readonly model: Latest<Model> = new Latest();

  example(name: ExampleName): Blob {
    return new Blob([exampleFile(name)], { type: "text/csv" });
  }

  /** The blob that comes back is a copy, which stays as it is if the file on disk changes. */
  open(source: Source, progress: Progress): Promise<Attempt<{ preview: Preview; blob: Blob }>> {
    return attempt(source, async (findings) => {
      const loaded = await this.load(source, findings, throttled(progress));
      Object.assign(findings, loaded.findings);
      return { preview: loaded.preview, blob: loaded.blob };
    });
  }

  async review(source: Source, choices: Choices): Promise<Review> {
    const { table, profiles } = await this.load(source);
    return reviewSetup(table, profiles, choices);
  }

  async prepare(source: Source, review: Review): Promise<PackedExperiment> {
    const { readings, outline } = prepareReadings((await this.load(source)).table, review);
    const { experiment } = readings.main;
    return {
      blob: blobOf(pack(readings)),
      outline,
      features: experiment.features,
      ranges: featureRanges(experiment),
    };
  }

  async doJob(packedReadings: KeyedBlob, job: AnalysisJob, progress: Progress): Promise<unknown> {
    const readings = await this.readings.of(packedReadings, (bytes) => unpackContent(bytes) as Readings);
    if (job.kind === "attach")
      job.input.model = loadModel(await bytesOf((job.input.model as unknown as PackedModel).blob));
    const output = doJob(readings, job, throttled(progress));
    if (job.kind !== "finalise" && job.kind !== "attach") return output;
    const { model } = output as Final;
    return { ...output, model: packed(model, saveModel(model)) };
  }

  async openModel(blob: Blob): Promise<PackedModel> {
    const bytes = await bytesOf(blob);
    return packed(loadModel(bytes), bytes);
  }

  async map(model: KeyedBlob, ranges: FeatureRange[], x: number, y: number): Promise<AdviceMap> {
    return adviceMap(await this.model.of(model, loadModel), ranges, x, y);
  }

  async sql(blob: KeyedBlob, { of, ...options }: SqlRequest): Promise<string> {
    const model = await this.model.of(blob, loadModel);
    return of === "rule" ? ruleToSql(model, options) : toSql(model.small ?? model, options);
  }

  score(
    model: KeyedBlob,
    source: Source,
    progress: Progress,
  ): Promise<Attempt<{ csv: Blob; advised: number[] }>> {
    return attempt(source, async (findings) => {
      const bytes = await bytesOf(source.blob);
      const { csv, advised } = await scoreFile(
        await this.model.of(model, loadModel),
        bytes,
        source.options,
        findings,
        throttled(progress),
      );
      // Without the byte-order mark, Excel takes the text for a Windows code page.
      return { csv: csvFile(csv), advised };
    });
  }

  private load(
    source: Source,
    findings: Findings = { format: {}, notes: [] },
    onProgress?: Progress,
  ): Promise<Loaded> {
    return this.file.of(source, async (bytes) => {
      const { table, kinds, grid } = await readFileAsync(bytes, source.options, findings, {
        kinds: source.kinds,
        onProgress,
      });
      const profiles = profileTable(table, grid.names, kinds);
      const columns = profiles.map((profile, column) => {
        const { name, distinct } = profile;
        const cells = Array.from(
          { length: Math.min(PREVIEW_ROWS, table[name].length) },
          (_, row) => table[name][row],
        );
        return { name, kind: kinds[column], distinct: distinct + +hasBlankGroup(profile), cells };
      });
      return {
        table,
        profiles,
        findings,
        preview: { rowCount: grid.rowNumbers.length, columns },
        blob: blobOf(bytes),
      };
    });
  }
}

function packed(model: Model, bytes: Uint8Array): PackedModel {
  const { engine: _, small: _small, ...summary } = model;
  return { id: freshId(), blob: blobOf(bytes), summary };
}
