import { logistic } from "../../../core/arrays.ts";
import type { Scenario } from "../../../core/scenarios/scenario.ts";

/** A basket is worth this many euros on average, give or take `BASKET_REACH`. */
const BASKET = 50;
const BASKET_REACH = 20;
/** The share of the price that the discount takes off. */
const DISCOUNT = 0.2;

/** The kinds of customer: where a typical one stands, and the chance of buying without and with the discount. */
export const CUSTOMER_KINDS = [
  { name: "Sure things", visits: 33, age: 30, chances: [0.9, 0.92] },
  { name: "Persuadables", visits: 7, age: 30, chances: [0.15, 0.8] },
  { name: "Lost causes", visits: 7, age: 70, chances: [0.2, 0.18] },
  { name: "Put off", visits: 33, age: 70, chances: [0.65, 0.35] },
] as const;

/** Each kind holds a corner of the map, and blends into its neighbours. */
function chanceToBuy(x: Float64Array, arm: number): number {
  const often = logistic((x[0] - 20) / 3);
  const older = logistic((x[1] - 50) / 4.5);
  const [sure, persuadable, lost, putOff] = CUSTOMER_KINDS;
  const young = often * sure.chances[arm] + (1 - often) * persuadable.chances[arm];
  const old = often * putOff.chances[arm] + (1 - often) * lost.chances[arm];
  return older * old + (1 - older) * young;
}

function meanBasket(arm: number, effect: number): number {
  return BASKET * (1 - arm * DISCOUNT * Math.min(1, effect));
}

/** The lessons' shop. A customer buys one basket or nothing, and the response is what they pay. */
export const discount: Scenario = {
  title: "The lessons’ shop",
  about: "Who should get a discount?",
  unit: "Spending per person, €",
  features: [
    { name: "visits", low: 0, high: 40 },
    { name: "age", low: 20, high: 80 },
  ],
  arms: ["Full price", "Discount"],
  knobs: ["effect", "noise", "outliers"],
  noiseScale: BASKET / 2,
  expect(x, { effect }, means) {
    means[0] = BASKET * chanceToBuy(x, 0);
    const uplift = meanBasket(1, 1) * chanceToBuy(x, 1) - means[0];
    means[1] = Math.max(0, means[0] + effect * uplift);
  },
  respond(_x, arm, mean, { effect, noise }, random) {
    // Where a magnified effect asks for more than everyone buying, the baskets grow.
    const basket = Math.max(mean, meanBasket(arm, effect));
    const buys = random.uniform() < mean / basket;
    const paid = basket * (1 + (BASKET_REACH / BASKET) * (2 * random.uniform() - 1));
    return mean + noise * ((buys ? paid : 0) - mean);
  },
};
