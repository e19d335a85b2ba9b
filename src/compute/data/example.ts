import { Random } from "../../core/random.ts";
import { type CsvCell, csvText } from "../../core/table/csv.ts";
import { showDate } from "../../core/table/read/dates.ts";

const PEOPLE = 6000;
const REGIONS = ["North", "South", "East", "West"];
const ARMS = ["No offer", "Coupon", "Email"];
const ROLLOUT_SHARES = [0.1, 0.25, 0.5, 0.5];
const STORES = 40;
const FIRST_OF_2022 = 44_562;

/** A simulated shop's test. Coupons move small spenders, e-mail moves app users, and both put off some others. */
function shop(random: Random): CsvCell[][] {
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
  return [["customer_id", "age", "region", "joined", "past_spend", "uses_app", "offer", "spend"], ...rows];
}

/** A coupon's share grew week by week, and so did everyone's orders. It adds 4 points, and a plain comparison finds twice that. */
function rollout(random: Random): CsvCell[][] {
  const rows = Array.from({ length: 2 * PEOPLE }, (_, row): CsvCell[] => {
    const week = Math.floor((row * ROLLOUT_SHARES.length) / (2 * PEOPLE));
    const age = 18 + random.below(55);
    const usesApp = random.uniform() < 0.5;
    const arm = +(random.uniform() < ROLLOUT_SHARES[week]);
    const chance = 0.06 + 0.05 * week + 0.05 * +usesApp + 0.04 * arm;
    return [week + 1, age, usesApp ? "yes" : "no", ARMS[arm], +(random.uniform() < chance)];
  });
  return [["week", "age", "uses_app", "offer", "converted"], ...rows];
}

/** Whole stores got the coupon or did not, and stores differ. It moves app users, and puts off the others. */
function stores(random: Random): CsvCell[][] {
  const levels = Array.from({ length: STORES }, () => 50 + 4 * random.normal());
  const rows = Array.from({ length: PEOPLE }, (): CsvCell[] => {
    const store = random.below(STORES);
    const age = 18 + random.below(55);
    const usesApp = random.uniform() < 0.5;
    const arm = store % 2;
    const spend = levels[store] + age / 10 + arm * (usesApp ? 9 : -7) + 10 * random.normal();
    return [`Store ${store + 1}`, age, usesApp ? "yes" : "no", ARMS[arm], Math.max(0, spend).toFixed(2)];
  });
  return [["store", "age", "uses_app", "offer", "spend"], ...rows];
}

const EXAMPLES = { shop, rollout, stores };

export type ExampleName = keyof typeof EXAMPLES;

export function exampleFile(name: ExampleName): string {
  return csvText(EXAMPLES[name](new Random(1, "rows")));
}
