import { Random } from "../../core/random.ts";
import { type CsvCell, csvText } from "../../core/table/csv.ts";
import { showDate } from "../../core/table/read/dates.ts";

export const EXAMPLE_NAME = "simulated-shop.csv";

const PEOPLE = 6000;
const REGIONS = ["North", "South", "East", "West"];
const ARMS = ["No offer", "Coupon", "Email"];
const FIRST_OF_2022 = 44_562;

/** A simulated shop's test. Coupons move small spenders, e-mail moves app users, and both put off some others. */
export function exampleFile(): string {
  const random = new Random(1, "rows");
  const rows = Array.from({ length: PEOPLE }, (_, row): CsvCell[] => {
    const age = 18 + random.below(55);
    const pastSpend = Math.round(Math.exp(5 + 0.7 * random.normal()));
    const usesApp = random.uniform() < 0.7 - age / 150;
    const region = REGIONS[random.below(REGIONS.length)];
    const joined = showDate(FIRST_OF_2022 + random.below(1000));
    const arm = random.below(ARMS.length);
    const effects = [0, 1 - 7 * Math.tanh((pastSpend - 140) / 60), usesApp ? 9 : -3];
    const spend = Math.max(0, 30 + 4 * Math.log(pastSpend) + effects[arm] + 12 * random.normal());
    return [
      100_001 + row,
      age,
      region,
      joined,
      pastSpend,
      usesApp ? "yes" : "no",
      ARMS[arm],
      spend.toFixed(2),
    ];
  });
  return csvText([
    ["customer_id", "age", "region", "joined", "past_spend", "uses_app", "offer", "spend"],
    ...rows,
  ]);
}
