import { transfer } from "comlink";
import type { Votes } from "../compute/simulation/votes.ts";
import { type Batch, Laboratory, type Stage } from "../compute/simulation/laboratory.ts";
import { type Dots, sampleCsv, sampleDots } from "../compute/simulation/sample-views.ts";
import type { Readings } from "../compute/simulation/readings.ts";
import type { ForestSpec, Point, Probe, RivalSpec, SampleSpec } from "../compute/simulation/specs.ts";

/** What a study worker does for the page. */
export class StudyApi {
  private readonly laboratory: Laboratory = new Laboratory();

  stage(sample: SampleSpec, probes: Probe[]): Stage {
    return this.laboratory.stage(sample, probes);
  }

  batch(forest: ForestSpec, from: number, to: number, probes: Probe[]): Batch {
    const batch = this.laboratory.batch(forest, from, to, probes);
    return transfer(
      batch,
      batch.sums.map(({ amounts }) => amounts.buffer),
    );
  }

  votes(forest: ForestSpec, from: number, to: number, point: Point): Votes {
    return this.laboratory.votes(forest, from, to, point);
  }

  conclude(forest: ForestSpec, treeCount: number, probes: Probe[], totals: Float64Array[]): Readings {
    return this.laboratory.conclude(forest, treeCount, probes, totals);
  }

  rival(spec: RivalSpec, probes: Probe[]): Promise<Readings> {
    return this.laboratory.rival(spec, probes);
  }

  dots(sample: SampleSpec, x: number, y: number): Dots {
    return sampleDots(this.laboratory.experiment(sample), sample.world, x, y);
  }

  csv(sample: SampleSpec): Blob {
    return new Blob([...sampleCsv(this.laboratory.experiment(sample))], { type: "text/csv" });
  }
}
