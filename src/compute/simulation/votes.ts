import { largestAt, mean } from "../../core/arrays.ts";

/** What each tree of a forest expects of each arm at one point, `[tree][arm]`. */
export type Votes = number[][];

export type VoteCount = {
  /** The share of trees that put each arm first. */
  shares: number[];
  /** The forest's estimates, which decide its advice. A few sure trees can outweigh a majority. */
  means: number[];
  advice: number;
};

export function countVotes(votes: Votes): VoteCount {
  const firsts = votes.map(largestAt);
  const means = votes[0].map((_, arm) => mean(votes.map((tree) => tree[arm])));
  const shares = means.map((_, arm) => mean(firsts.map((first) => +(first === arm))));
  return { shares, means, advice: largestAt(means) };
}
