import { type FeatureSpan, placeText } from "../../charts/scales.ts";
import { armLabels, type NamesScenario, scenarioOf } from "../../compute/simulation/specs.ts";
import { listed } from "../../core/format.ts";

/** Everyday words for a scenario. Links, exports and the library keep the paper's symbols. */
type Story = {
  /** Who decides, about whom. The treatments follow it. */
  opening: string;
  /** Each treatment, in order. Default: its label. */
  arms?: readonly string[];
  /** What is known about each person. */
  known: string;
  features?: Record<string, string>;
};

const SHOP: Story = {
  opening: "A shop sends each customer",
  arms: ["an email", "a coupon", "a gift", "free delivery"],
  known: "loyalty (x1) and thrift (x2)",
  features: { x1: "Loyalty", x2: "Thrift" },
};

const STORIES: Partial<Record<NamesScenario["scenario"], Story>> = {
  "2d": {
    ...SHOP,
    known: "past spending (x1) and region (x2)",
    features: { x1: "Past spending", x2: "Region" },
  },
  "50d": { ...SHOP, known: "50 traits", features: {} },
  boarding: {
    opening: "An airline offers each passenger priority boarding at",
    known: "nine facts of the booking",
  },
  discount: { opening: "A shop offers each customer", known: "visits and age" },
};

function storyOf({ scenario }: NamesScenario): Story {
  return STORIES[scenario] ?? SHOP;
}

/** "a coupon (T2)" */
export function plainArms(population: NamesScenario): string[] {
  const { arms } = storyOf(population);
  return armLabels(population).map((label, arm) => (arms?.[arm] ? `${arms[arm]} (${label})` : label));
}

/** "coupon over email" */
export function plainEffect(population: NamesScenario, arm: number): string {
  const names = storyOf(population).arms?.map((name) => name.replace(/^an? /, "")) ?? armLabels(population);
  return `${names[arm]} over ${names[0]}`;
}

/** "region = A" */
export function plainPlace(population: NamesScenario, feature: FeatureSpan, position: number): string {
  const name = storyOf(population).features?.[feature.name]?.toLowerCase() ?? feature.name;
  return placeText({ ...feature, name }, position);
}

/** A feature whose axis reads "Region (x2)". */
export function plainFeature(population: NamesScenario, index: number): FeatureSpan {
  const feature = scenarioOf(population).features[index];
  const words = storyOf(population).features?.[feature.name];
  return words ? { ...feature, label: `${words} (${feature.name})` } : feature;
}

export function storyLine(population: NamesScenario): string {
  const { opening, known } = storyOf(population);
  return `${opening} ${listed(plainArms(population), "or")}. Two forest models, CTS and UCTS, learn from ${known}.`;
}
