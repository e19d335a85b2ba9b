import { counted } from "../../../core/format.ts";

export function people(count: number): string {
  return counted(Math.round(count), "person", "people");
}

export function quoted(name: string): string {
  return `“${name}”`;
}

/** A message of the library's, with the page's quotation marks around its names. */
export function typeset(message: string): string {
  return message.replaceAll(/"((?:[^"\\]|\\.)*)"/g, "“$1”");
}
