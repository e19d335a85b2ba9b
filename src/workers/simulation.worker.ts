import { transfer } from "comlink";
import { type Batch, Simulator } from "../compute/simulation/simulator.ts";
import { serveJobs } from "./serve.ts";

/** Batches are many, so their sums are handed over and not copied. */
class TransferringSimulator extends Simulator {
  override batch(...job: Parameters<Simulator["batch"]>): Batch {
    const batch = super.batch(...job);
    return transfer(
      batch,
      batch.sums.map(({ amounts }) => amounts.buffer),
    );
  }
}

serveJobs(new TransferringSimulator());
