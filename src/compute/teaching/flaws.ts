/** Experiments on a discount that does nothing, each with one flaw, analysed carelessly and with care. */

import { mean, spread } from "../../core/arrays.ts";
import { Random } from "../../core/random.ts";
import { around, student95 } from "../../core/scoring/intervals.ts";
import type { Estimate } from "../../core/types.ts";

const PER_ARM = 1000;
/** In euros: usual spending, how customers differ, how shops do, and what the busy week adds. */
const SPENDING = 40;
const CUSTOMER_SPREAD = 12;
const SHOP_SPREAD = 6;
const BUSY_WEEK = 6;

export type Analyses = { careless: Estimate; careful: Estimate };

/** The spending at full price, and with the discount. */
type Groups = [number[], number[]];

function groupsOf(draw: (arm: number) => number[]): Groups {
  return [draw(0), draw(1)];
}

function draws(length: number, draw: () => number): number[] {
  return Array.from({ length }, draw);
}

function difference(groups: Groups): Estimate {
  const [control, treated] = groups.map((values) => spread(values) ** 2 / (values.length - 1));
  const freedom = groups[0].length + groups[1].length - 2;
  return around(mean(groups[1]) - mean(groups[0]), student95(freedom) * Math.sqrt(control + treated));
}

/** A share `late` gets the discount in the busy second week, and as many go without it in the first. */
function ramp(late: number, random: Random): Analyses {
  const weeks = [1 - late, late].map((share, week) =>
    groupsOf((arm) =>
      draws(
        Math.round(PER_ARM * (arm === 1 ? share : 1 - share)),
        () => SPENDING + week * BUSY_WEEK + CUSTOMER_SPREAD * random.normal(),
      ),
    ),
  );
  const [first, second] = weeks.map(difference);
  return {
    careless: difference(groupsOf((arm) => weeks.flatMap((week) => week[arm]))),
    careful: around(
      (first.value + second.value) / 2,
      Math.hypot(first.high - first.value, second.high - second.value) / 2,
    ),
  };
}

/** The coin is tossed once for each shop of `size` customers. */
function clusters(size: number, random: Random): Analyses {
  const shop = (): number[] => {
    const usual = SPENDING + SHOP_SPREAD * random.normal();
    return draws(size, () => usual + CUSTOMER_SPREAD * random.normal());
  };
  const shops = [0, 1].map(() => Array.from({ length: PER_ARM / size }, shop));
  return {
    careless: difference(groupsOf((arm) => shops[arm].flat())),
    careful: difference(groupsOf((arm) => shops[arm].map((customers) => mean(customers)))),
  };
}

/** Keen customers spend more, and open the shop's email. The discount gets a further share `pull` of the others to open it. */
function afterwards(pull: number, random: Random): Analyses {
  const everyone = groupsOf(() => draws(PER_ARM, () => SPENDING + CUSTOMER_SPREAD * random.normal()));
  const opens = (spent: number, arm: number): boolean =>
    spent + CUSTOMER_SPREAD * random.normal() > SPENDING || random.uniform() < arm * pull;
  return {
    careless: difference(groupsOf((arm) => everyone[arm].filter((spent) => opens(spent, arm)))),
    careful: difference(everyone),
  };
}

const FLAWS = { ramp, clusters, afterwards };

export type Flaw = keyof typeof FLAWS;

export function flawedExperiments(flaw: Flaw, strength: number, runs: number, seed: number): Analyses[] {
  return Array.from({ length: runs }, (_, run) => FLAWS[flaw](strength, new Random(seed, "rows", run)));
}
