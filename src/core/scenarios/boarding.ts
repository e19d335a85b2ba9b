import { logistic } from "../arrays.ts";
import type { Random } from "../random.ts";
import type { Scenario } from "./scenario.ts";

const LOW_PRICE = 5;
const HIGH_PRICE = 7;
const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const ORIGINS = ["A", "B", "C", "D", "E", "F"];
const ROUTES_PER_ORIGIN = 4;
const ORIGIN_WEALTH = [0.7, 0.4, 0.1, -0.1, -0.4, -0.7];
/** The share of parties up to each size, from one person to six. */
const PARTY_SHARES = [0.4, 0.72, 0.84, 0.94, 0.98, 1];

/** Each origin has four routes, from a short hop between cities to a long flight to a resort. */
const ROUTES = ORIGINS.flatMap((origin, from) =>
  Array.from({ length: ROUTES_PER_ORIGIN }, (_, to) => ({
    name: `${origin}–${"WXYZ"[to]}`,
    miles: 250 + 320 * to + 45 * ((5 * from + 2 * to) % 6),
    business: 0.9 - 0.6 * to + 0.3 * (((from + 2 * to) % 3) - 1),
  })),
);

/**
 * The only fitted constants. The two levels make each price average €0.42, and the contrast makes
 * the optimal rule gain 17.5%. No method's result had a part in them.
 */
const BUYING_LEVEL = -2.476;
const STAYING_LEVEL = 1.332;
const STAYING_CONTRAST = 3.04;

function cents(euros: number): number {
  return Math.round(100 * euros) / 100;
}

function drawBooking(x: Float64Array, random: Random): void {
  const origin = Math.floor(ORIGINS.length * random.uniform() ** 1.3);
  const route = origin * ROUTES_PER_ORIGIN + random.below(ROUTES_PER_ORIGIN);
  const { miles, business } = ROUTES[route];
  const departure = random.below(DAYS.length);
  const landsNextDay = random.uniform() < miles / 10_000;
  const daysAhead = Math.min(180, Math.floor(-Math.log(random.uniform()) * 36 * Math.exp(-0.35 * business)));
  const partyDraw = random.uniform() ** Math.exp(0.3 * business);
  const party = 1 + PARTY_SHARES.findIndex((share) => partyDraw <= share);
  const lateBooking = 1 + 0.9 * Math.exp(-daysAhead / 14);
  const perPerson = cents((22 + 0.035 * miles) * lateBooking * Math.exp(0.3 * random.normal()));
  const arrival = (departure + Number(landsNextDay)) % DAYS.length;
  x.set([
    origin,
    route,
    departure,
    arrival,
    daysAhead,
    cents(perPerson * party),
    perPerson,
    perPerson / miles,
    party,
  ]);
}

/** Section III-C of the paper, whose real data is private. A passenger pays the offered price, or nothing. */
export const boarding: Scenario = {
  title: "Priority boarding",
  about: "Charge €5 or €7? The airline’s own data is private.",
  unit: "Revenue per person, €",
  axes: ["daysAhead", "farePerPerson"],
  armLabels: [`€${LOW_PRICE}`, `€${HIGH_PRICE}`],
  paperSettings: { rho: 0.45, minSplit: 5, mtry: 3 },
  features: [
    { name: "origin", low: 0, high: ORIGINS.length, levels: ORIGINS },
    { name: "route", low: 0, high: ROUTES.length, levels: ROUTES.map(({ name }) => name) },
    { name: "departureDay", low: 0, high: DAYS.length, levels: DAYS },
    { name: "arrivalDay", low: 0, high: DAYS.length, levels: DAYS },
    { name: "daysAhead", low: 0, high: 120 },
    { name: "fare", low: 20, high: 400 },
    { name: "farePerPerson", low: 20, high: 160 },
    { name: "farePerMile", low: 0.02, high: 0.25 },
    { name: "groupSize", low: 1, high: 6 },
  ],
  drawRow: drawBooking,
  arms: [String(LOW_PRICE), String(HIGH_PRICE)],
  knobs: ["effect"],
  noiseScale: 0,
  expect(x, { effect }, means) {
    const wealth = ORIGIN_WEALTH[x[0]];
    const { business, miles } = ROUTES[x[1]];
    const midweek = Math.cos((2 * Math.PI * (x[2] - 1.5)) / DAYS.length);
    const urgency = 2 * Math.exp(-Math.max(0, x[4]) / 25) - 0.9;
    const dearness = Math.tanh((x[6] - 65) / 40);
    const company = Math.tanh((x[8] - 2) / 2);

    const buys = logistic(
      BUYING_LEVEL + 0.3 * wealth + 0.35 * dearness + 0.3 * company + 0.0003 * (miles - 800) + 0.2 * urgency,
    );
    const indifference =
      0.6 * wealth + 0.7 * dearness + 0.5 * urgency - 0.6 * company + business * (0.4 + 0.4 * midweek);
    // Of those who would buy at €5, the share who still do at €7.
    const stays = logistic(STAYING_LEVEL + STAYING_CONTRAST * indifference);
    means[0] = LOW_PRICE * buys;
    const atHighPrice = means[0] + effect * (HIGH_PRICE * buys * stays - means[0]);
    means[1] = Math.min(HIGH_PRICE * buys, Math.max(0, atHighPrice));
  },
  respond(_x, arm, mean, _strengths, random) {
    const price = arm === 0 ? LOW_PRICE : HIGH_PRICE;
    return random.uniform() * price < mean ? price : 0;
  },
};
