// Experiments as they are really run, each with its truth. The treatment is `variant`. Each takes a size and a seed.
import { logistic } from "../../arrays.ts";
import { Random } from "../../random.ts";

const cents = (amount) => Math.round(100 * amount) / 100;
const person = (random) => ({ age: 20 + random.below(40), visits: random.below(8) });
const variant = (isTreated) => (isTreated ? "coupon" : "control");
const chance = (random, share) => +(random.uniform() < share);
const times = (count, draw) => Array.from({ length: count }, draw);

/** `draw` gives the row, or the rows, of one unit. */
const design =
  (usualSize, draw) =>
  (size = usualSize, seed = 1) => {
    const random = new Random(seed, "rows");
    const rows = times(size, (_, unit) => draw(random, unit, size)).flat();
    return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
  };

export function csvOf(table) {
  const columns = Object.values(table);
  return [Object.keys(table), ...columns[0].map((_, row) => columns.map((column) => column[row]))].join("\n");
}

/** No effect. The coupon goes from 10% to 50% in week 2, when conversion rises too: 5 points, compared naively. */
export const ramp = design(6000, (random, row, size) => {
  const week = row < size / 2 ? 1 : 2;
  return {
    week,
    ...person(random),
    variant: variant(chance(random, [0.1, 0.5][week - 1])),
    converted: chance(random, [0.05, 0.15][week - 1]),
  };
});

/** +2 for all. Those at high risk spend less, and get the coupon more often. */
export const targeted = design(3000, (random) => {
  const risk = cents(random.uniform());
  const isTreated = chance(random, risk > 0.5 ? 0.85 : 0.5);
  return {
    risk,
    ...person(random),
    variant: variant(isTreated),
    spend: cents(50 - 30 * risk + 2 * isTreated + 5 * random.normal()),
  };
});

/** No effect on spend. The coupon raises the minutes, and adjusting for them would invent −3. */
export const afterwards = design(3000, (random, row) => {
  const keenness = random.normal();
  return {
    ...person(random),
    minutes_in_app: cents(20 + 5 * keenness + 2 * (row % 2)),
    variant: variant(row % 2),
    spend: cents(50 + 8 * keenness + 5 * random.normal()),
  };
});

/** No effect. Each person has 10 rows, and a habit of sd 10. */
export const repeated = design(200, (random, unit) => {
  const user = {
    user_id: `u${unit}`,
    ...person(random),
    income: 20_000 + random.below(60_000),
    variant: variant(unit % 2),
  };
  const habit = 10 * random.normal();
  return times(10, () => ({ ...user, spend: cents(50 + habit + 3 * random.normal()) }));
});

/** No effect. Shops are randomised, and differ with sd 6, so 30 of them give a margin of about 4.5. */
export const stores = design(30, (random, unit) => {
  const trade = 6 * random.normal();
  return times(80, () => ({
    store: `s${unit}`,
    ...person(random),
    variant: variant(unit % 2),
    spend: cents(50 + trade + 5 * random.normal()),
  }));
});

/** +3 for the young and −3 for the old, so personalising gains 1.5. Last month explains 85% of the response. */
export const predictable = design(4000, (random, row) => {
  const [who, before] = [person(random), cents(100 + 30 * random.normal())];
  return {
    spend_before: before,
    ...who,
    variant: variant(row % 2),
    spend: cents(before + (row % 2) * (who.age < 40 ? 3 : -3) + 12 * random.normal()),
  };
});

/** Personalising gains 2.5. The person in row 1002 spent 250,000. */
export const whale = design(4000, (random, row) => {
  const who = person(random);
  return {
    ...who,
    variant: variant(row % 2),
    spend: row === 1001 ? 250_000 : cents(50 + (row % 2) * (who.age < 40 ? 5 : -5) + 10 * random.normal()),
  };
});

/** The first label is the control, and the others add 2 and 4. */
export const labelled = (column, labels) =>
  design(900, (random, row) => ({
    ...person(random),
    [column]: labels[row % 3],
    spend: cents(20 + 2 * (row % 3) + 3 * random.normal()),
  }));

/** 8,200 people. The coupon adds 8 points for new people, takes 8 from the loyal, and does nothing to the rest. */
export const COUNTS = {
  segment: ["new", "new", "loyal", "loyal", "lapsed", "lapsed", "staff", "staff"],
  variant: times(8, (_, row) => variant(row % 2)),
  users: [1500, 1500, 1500, 1500, 1000, 1000, 100, 100],
  conversions: [150, 270, 300, 180, 50, 50, 10, 10],
};

/** Three treatments, with shares by region. Email adds 1 and a call 3, but the poorest region gets most of the calls. */
export const regions = design(3000, (random) => {
  const region = random.below(3);
  const arm = chance(random, 0.55) ? region : random.below(3);
  return {
    region: ["north", "east", "south"][region],
    ...person(random),
    variant: ["control", "email", "call"][arm],
    spend: cents(40 - 6 * region + [0, 1, 3][arm] + 3 * random.normal()),
  };
});

/** No effect on a yes or no. Clinics of very unequal size are randomised, and known only by a number in a column `k`. */
export const clinics = design(60, (random, unit) => {
  const [isTreated, rate] = [chance(random, 0.5), logistic(-1 + random.normal())];
  return times(Math.ceil(30 * Math.exp(0.8 * random.normal())), () => ({
    k: 700 + 3 * unit,
    ...person(random),
    variant: variant(isTreated),
    response: chance(random, rate),
  }));
});

/** +1 for all. A bandit favours the coupon by something that was not recorded, and logs the chance of what it gave. */
export const bandit = design(3000, (random) => {
  const hidden = random.normal();
  const share = 0.1 + 0.8 * logistic(2 * hidden);
  const isTreated = chance(random, share);
  return {
    ...person(random),
    propensity: isTreated ? share : 1 - share,
    variant: variant(isTreated),
    spend: cents(20 - 3 * hidden + isTreated + random.normal()),
  };
});

/** +1 for all, over 90 days of rising trade: nobody is treated for 15 days, then a fifth, then three fifths. */
export const rollout = design(4500, (random, row, size) => {
  const day = Math.floor((90 * row) / size);
  const isTreated = chance(random, day < 15 ? 0 : day < 50 ? 0.2 : 0.6);
  const date = new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10);
  return {
    date,
    ...person(random),
    variant: variant(isTreated),
    spend: cents(20 + day / 10 + isTreated + 2 * random.normal()),
  };
});

/** +2 where it can be measured. Everyone with a score above 80 got the coupon, and they spend 30 more in any case. */
export const alwaysTreated = design(3000, (random) => {
  const score = random.below(100) + 1;
  const isTreated = score > 80 ? 1 : chance(random, 0.5);
  return {
    score,
    ...person(random),
    variant: variant(isTreated),
    spend: cents(20 + 30 * (score > 80) + 2 * isTreated + 3 * random.normal()),
  };
});

/** No effect, and no experiment: the young got the coupon, and the old did not. */
export const byRule = design(2000, (random) => {
  const who = person(random);
  return { ...who, variant: variant(who.age < 40), spend: cents(who.age + 3 * random.normal()) };
});

/** No effect. Whole days are randomised. */
export const switchback = design(40, (random, day) => {
  const [isTreated, weather] = [chance(random, 0.5), 4 * random.normal()];
  return times(40, () => ({
    day,
    ...person(random),
    variant: variant(isTreated),
    spend: cents(30 + weather + random.normal()),
  }));
});

/** +6. Schools are randomised, each with three classes of ten. */
export const schools = design(24, (random, unit) => {
  const quality = 2 * random.normal();
  return times(30, (_, pupil) => ({
    class_id: `c${unit}-${pupil % 3}`,
    school: unit,
    ...person(random),
    variant: variant(unit % 2),
    response: cents(50 + quality + 6 * (unit % 2) + 3 * random.normal()),
  }));
});

/** No effect. Shops take up the coupon one week after another, while trade rises. Each shop's week has its own luck. */
export const steppedWedge = design(24, (random, unit) =>
  times(5, (_, week) => {
    const luck = 2 * random.normal();
    return times(20, () => ({
      store: `s${unit}`,
      week,
      ...person(random),
      variant: variant(week > unit % 4),
      spend: cents(30 + 2 * week + luck + random.normal()),
    }));
  }).flat(),
);
