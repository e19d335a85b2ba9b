import { transfer } from "comlink";
import type { Votes } from "../compute/simulation/votes.ts";
import { type Batch, Simulator, type Truth } from "../compute/simulation/simulator.ts";
import { type Dots, sampleCsv, sampleDots } from "../compute/simulation/sample-views.ts";
import type { RuleResults } from "../compute/simulation/results.ts";
import type { ForestSpec, Point, Query, OtherSpec, SampleSpec } from "../compute/simulation/specs.ts";

/** What a simulation worker does for the page. */
export class SimulationApi {
  private readonly simulator: Simulator = new Simulator();

  truth(sample: SampleSpec, queries: Query[]): Truth {
    return this.simulator.truth(sample, queries);
  }

  batch(forest: ForestSpec, from: number, to: number, queries: Query[]): Batch {
    const batch = this.simulator.batch(forest, from, to, queries);
    return transfer(
      batch,
      batch.sums.map(({ amounts }) => amounts.buffer),
    );
  }

  votes(forest: ForestSpec, from: number, to: number, point: Point): Votes {
    return this.simulator.votes(forest, from, to, point);
  }

  average(forest: ForestSpec, treeCount: number, queries: Query[], totals: Float64Array[]): RuleResults {
    return this.simulator.average(forest, treeCount, queries, totals);
  }

  trainOther(spec: OtherSpec, queries: Query[]): Promise<RuleResults> {
    return this.simulator.trainOther(spec, queries);
  }

  dots(sample: SampleSpec, x: number, y: number): Dots {
    return sampleDots(this.simulator.experiment(sample), sample.population, x, y);
  }

  csv(sample: SampleSpec): Blob {
    return new Blob([...sampleCsv(this.simulator.experiment(sample))], { type: "text/csv" });
  }
}
