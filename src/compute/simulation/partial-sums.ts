/** What some trees add to an array of `length` sums: an amount for each, or for the listed `places` alone. */
export type PartialSums = { length: number; amounts: Float64Array; places?: Int32Array };

/** Adds to `totals`, or to zeros, and returns the result. */
export function addSums(
  { length, amounts, places }: PartialSums,
  totals: Float64Array = new Float64Array(length),
): Float64Array {
  for (let at = 0; at < amounts.length; at++) totals[places ? places[at] : at] += amounts[at];
  return totals;
}
