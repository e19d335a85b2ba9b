import { scenarioOf } from "../../compute/simulation/specs.ts";
import { COUNT, labelled, PERCENT, type Setting, steps } from "./settings.ts";

export const MOST_SHIFT = 40;
/** More than any tree has. */
const MOST_NODES = 999_999;

/** The look inside a tree. None of these changes a forest. */
export const INSPECT_SETTINGS = {
  inside: {
    kind: "choice",
    default: "closed",
    label: "Look inside",
    help: "Which view of the trees is open under the charts.",
    choices: labelled({
      closed: "Closed",
      tree: "One tree",
      split: "One split",
      outlier: "One outlier",
      votes: "The votes",
    }),
  },
  forest: {
    kind: "choice",
    default: "ucts",
    label: "Forest",
    help: "The forest whose tree is opened.",
    choices: labelled({ cts: "CTS", ucts: "UCTS" }),
  },
  tree: {
    ...COUNT,
    default: 1,
    label: "Tree",
    help: "Which of the forest’s trees is opened.",
    stops: ({ forest, linked, ntree, ctsNtree }) => [1, forest === "cts" && !linked ? ctsNtree : ntree],
  },
  node: {
    ...COUNT,
    default: 0,
    label: "Node",
    help: "The chosen node of that tree; 0 is its root.",
    stops: () => [0, MOST_NODES],
  },
  cut: {
    kind: "choice",
    default: null,
    label: "Split on",
    help: "The feature along which the split is dragged; by default the node’s own.",
    choices: (settings) => scenarioOf(settings).features.map(({ name }) => ({ value: name, label: name })),
  },
  pointX: {
    ...PERCENT,
    default: null,
    label: "Point, across",
    help: "How far across the maps the picked point lies.",
    stops: () => steps(0, 1, 0.01),
  },
  pointY: {
    ...PERCENT,
    default: null,
    label: "Point, up",
    help: "How far up the maps the picked point lies.",
    stops: () => steps(0, 1, 0.01),
  },
  pull: {
    ...COUNT,
    default: 0,
    label: "Pull on the response",
    help: "What is added to one person’s response, in multiples of the usual noise.",
    format: (times) => `${times}× the noise`.replace("-", "−"),
    stops: () => steps(-MOST_SHIFT, MOST_SHIFT, 1),
  },
} satisfies Record<string, Setting>;
