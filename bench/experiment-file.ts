import { appendFileSync } from "node:fs";
import { Random } from "../src/core/random.ts";

/** A simulated CSV file of twelve columns: eight numbers and two categories, three treatments and a response. */
export function writeExperiment(path: string, rowCount: number, seed: number = 1): void {
  const random = new Random(seed, "rows");
  appendFileSync(path, "x1,x2,x3,x4,x5,x6,x7,x8,region,plan,treatment,response\n");
  for (let written = 0; written < rowCount; written += 10_000) {
    const lines = Array.from({ length: 10_000 }, () => {
      const x = Array.from({ length: 8 }, () => 100 * random.uniform());
      const [region, plan, arm] = [random.below(8), random.below(3), random.below(3)];
      const response = x[2] / 20 + [0, (x[0] - 50) / 50, plan - x[1] / 50][arm] + 3 * random.normal();
      const labels = [`region ${region}`, ["free", "plus", "pro"][plan], ["control", "email", "coupon"][arm]];
      return `${x.map((value) => value.toFixed(2))},${labels},${response.toFixed(2)}\n`;
    });
    appendFileSync(path, lines.join(""));
  }
}
