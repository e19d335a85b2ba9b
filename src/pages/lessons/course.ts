import type { Lesson } from "./lesson.ts";

export type NamedLesson = Lesson & { name: string };

const FILES = import.meta.glob<Lesson>("./course/*.tsx", { eager: true, import: "default" });

/** A lesson is one file in `course`. The file's number gives its place, and the rest of its name its link. */
export const COURSE: readonly NamedLesson[] = Object.keys(FILES)
  .toSorted()
  .map((path) => ({ ...FILES[path], name: /\d+-(.+)\.tsx$/.exec(path)![1] }));
