export const GLOSSARY: Record<string, string> = {
  treatment:
    "One of the things that can be done for a person. Here there are two: full price and the discount.",
  uplift:
    "What someone spends with the discount, minus what they would spend without it. It can be negative. The field also says treatment effect.",
  label: "The right answer for one example, which a model can learn to predict.",
  simulation: "Customers made up by a formula. Unlike a real shop, we can look up the truth about them.",
  interval: "A range around an estimate, made so that it holds the truth in about 95 of 100 experiments.",
  model: "A formula fitted to data. Given a customer’s visits and age, it predicts something about them.",
  rule: "A way to choose a treatment for each customer from what is known about them. The field says policy.",
  split: "A yes-or-no question that cuts a group in two, such as “at most 20 visits a year?”",
  gain: "How much more a shop takes per customer by choosing for each group, instead of one treatment for all.",
  tree: "Splits within splits. A customer follows the answers down to one final group.",
  leaf: "A final group of a tree. Everyone in it gets the same advice.",
  min_split:
    "The fewest people of one treatment that a group needs to be split again. Lower means smaller leaves.",
  fresh:
    "Fresh customers had no part in choosing the splits, so they do not share the luck that the search found.",
  honest:
    "An honest tree uses some people to choose its splits, and others to fill its leaves with averages.",
  CTS: "Contextual Treatment Selection: trees in which the same people choose the splits and fill the leaves.",
  UCTS: "Unbiased Contextual Treatment Selection: like CTS, but each tree holds people back to fill its leaves.",
  rho: "The share of people who choose a UCTS tree’s splits. The others fill its leaves.",
  forest: "Many trees, each grown on its own random draw of the people. Their estimates are averaged.",
  "possible gain":
    "What the best treatment for each customer would add, over the best single treatment for all.",
  "held-out": "Kept apart from all training, and used only to score the finished rule.",
  "modified uplift curve":
    "Takings per customer as more and more of them, most promising first, get the advised treatment. The rest pay full price.",
  consistent: "A consistent method comes as close as you like to the best rule, given enough data.",
  counterfactual: "What a customer would have spent under the treatment that they did not get.",
  ATE: "Average treatment effect: the uplift, averaged over everyone.",
  CATE: "Conditional average treatment effect: the average uplift of customers with the same visits and age.",
  propensity: "A customer’s chance of getting a treatment. With a fair coin it is one half.",
  "policy value": "What a shop takes per customer if it follows a rule.",
  "sample splitting":
    "Using one part of the people to choose, and another to measure. It makes a tree honest.",
  "Qini curve": "What the discount adds as more and more customers get it, most promising first.",
  "Qini coefficient":
    "The area between the Qini curve and a random order’s straight line. Some tools rescale it.",
  AUUC: "Area under the uplift curve. Unlike the Qini coefficient, it usually includes the area under the random line.",
  "S-learner":
    "A single model of spending, with the treatment as a feature. Uplift is its prediction with the discount minus without.",
  "T-learner": "Two models of spending, one for each treatment. Uplift is their difference.",
  "X-learner":
    "Each treatment’s model fills in what the other group would have spent, and further models learn the differences.",
  "R-learner": "It subtracts expected spending and the propensity, and fits the uplift to these residuals.",
  "causal forest": "A forest of honest trees that split where the uplift differs most.",
  strata: "Groups within which everyone had the same chance of the discount.",
  cluster: "People who were assigned a treatment together, by one toss of the coin.",
  "post-treatment": "Measured after the treatment was given, so that the treatment may have changed it.",
};

export type TextPart = { words: string; term?: string };

/** Parts text at its `[term]` and `[words|term]` marks. */
export function textParts(text: string): TextPart[] {
  return text.split(/\[(.+?)\]/).map((part, at) => {
    const [words, term = words] = part.split("|");
    return at % 2 === 0 ? { words: part } : { words, term };
  });
}

export function plainText(text: string): string {
  return textParts(text)
    .map(({ words }) => words)
    .join("");
}
