import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { playgroundLink, readQuery } from "../../state/settings/link.ts";
import { lessonLink, readAddress, turned } from "./address.ts";
import { COURSE } from "./course.ts";
import { GLOSSARY, plainText, textParts } from "./glossary.ts";
import { settingsAt } from "./lesson.ts";

const CARDS = COURSE.flatMap(({ steps }, lesson) => steps.map((each, step) => ({ ...each, lesson, step })));

function routeOf(link) {
  const [address, query = ""] = link.split("?");
  return { path: address.split("/").slice(2), query };
}

describe.each(CARDS)("$claim", (card) => {
  const { lesson, step, text, action } = card;

  test("is short, and marks only terms of the glossary", () => {
    expect(plainText(text).split(" ").length).toBeLessThanOrEqual(60);
    for (const { term } of textParts(`${text} ${action.task}`))
      if (term) expect(GLOSSARY).toHaveProperty([term]);
  });

  test("every value of its action survives its own link and the playground's", () => {
    expect(action.values).toContain(action.start);
    for (const value of action.values) {
      const { address, notice } = readAddress(
        routeOf(lessonLink({ lesson, step, value, seed: 7, present: true })),
      );
      expect(notice).toBeUndefined();
      expect({ ...address, value: address.value ?? action.start }).toEqual({
        lesson,
        step,
        value,
        seed: 7,
        present: true,
      });
      const settings = settingsAt(card, value, 7);
      expect(readQuery(routeOf(playgroundLink(settings)).query)).toEqual({ settings });
    }
  });
});

test("the glossary explains every term that the contents show", () => {
  const terms = COURSE.flatMap((lesson) => lesson.terms ?? []);
  expect(terms).toEqual(expect.arrayContaining(["CATE", "propensity", "policy value", "AUUC", "T-learner"]));
  for (const term of terms) expect(GLOSSARY).toHaveProperty([term]);
});

test("turning visits every card once, in order", () => {
  const visited = [];
  for (let at = readAddress({ path: [], query: "" }).address; at; at = turned(at, 1))
    visited.push([at.lesson, at.step]);
  expect(visited).toEqual(CARDS.map(({ lesson, step }) => [lesson, step]));
});

test("the lessons keep the names that links use", () => {
  expect(COURSE.map(({ name }) => name)).toEqual(
    expect.arrayContaining(
      "no-label persuadables two-models splits luck honesty forest scoring how-sure consistency".split(" "),
    ),
  );
  expect(readAddress(routeOf("#/lessons/6/2")).address).toEqual(
    readAddress(routeOf("#/lessons/honesty/2")).address,
  );
});

test.each([
  "nothing/1",
  "0/1",
  "no-label/9",
  "no-label/1?value=7",
  "no-label/1?seed=-1",
  "no-label/1?seed=",
  "no-label/1?present=x",
])("the bad link %s opens the first card, with a notice", (link) => {
  const { address, notice } = readAddress(routeOf(`#/lessons/${link}`));
  expect(address).toEqual({ lesson: 0, step: 0, value: undefined, seed: 1, present: false });
  expect(notice).toMatch(/cannot be/);
});

test("every link in the class guide opens without a notice", () => {
  const links = readFileSync("docs/teaching.md", "utf8").match(/#\/(lessons|playground)[^\s)`]*/g);
  expect(links.length).toBeGreaterThan(10);
  for (const link of links) {
    const route = routeOf(link);
    expect(
      (link.startsWith("#/lessons") ? readAddress(route) : readQuery(route.query)).notice,
      link,
    ).toBeUndefined();
  }
});
