import { counted } from "../../core/table/read/limits.ts";

export function people(count: number): string {
  return counted(Math.round(count), "person", "people");
}

export function quoted(name: string): string {
  return `“${name}”`;
}
