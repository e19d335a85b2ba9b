export const GLOSSARY: Record<string, string> = {
  treatment:
    "One of the things that can be done for a person. Here there are two: full price and the discount.",
  uplift:
    "What someone spends with the discount, minus what they would spend without it. It can be negative.",
  label: "The right answer for one example, which a model can learn to predict.",
  simulation: "Customers made up by a formula. Unlike a real shop, we can look up the truth about them.",
  interval: "A range around an estimate, made so that it holds the truth in about 95 of 100 experiments.",
  model: "A formula fitted to data. Given a customer’s visits and age, it predicts something about them.",
  rule: "A way to choose a treatment for each customer from what is known about them.",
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
