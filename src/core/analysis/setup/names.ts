/** What the names of columns and arms suggest. */

/** "userID", "user_id" and "User ID" all give "user id". */
function wordsOf(name: string): string {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim();
}

const ARM =
  "treatments?|treat|treated|trt|arms?|variant|variation|condition|assignment|assigned|intervention";
const GROUP = "group|segment|bucket|cohort|cell|version|test|experiment|offer|campaign|ab|w";
const RESPONSE = "response|outcome|y|target|result";
const OUTCOME =
  "conver\\w+|revenue|spen[dt]|sales|profit|purchased?|bought|visit(?:ed)?|click(?:ed)?|opened|churn\\w*|" +
  "retained|retention|renewed|sign(?:ed)? ?up|redeemed|responded|success|unsubscribed?|cancell?ed|died|after|post";
const BEFORE =
  /\b(?:pre|prior|past|previous|prev|last|before|baseline|history|historical|lifetime|first|since)\b/;
/** "signup_date" and "sales_region" describe a person, whatever their first word. */
const CIRCUMSTANCE = /\b(?:date|year|month|at|channel|source|region|type|segment)$/;
const HARM =
  /\b(?:churn\w*|costs?|loss|errors?|bounced?|unsubscribed?|cancell?\w*|defaulted|died|deaths?|mortality|complaints?|latency)\b/;
const ID =
  /\b(?:p?id(?:num|no)?|(?:user|customer|patient|subject|client)id|uid|uuid|guid|key|index|row ?(?:names?|num\w*)|unnamed|e ?mail)\b/;
const CONTROL =
  /\b(?:control|ctrl|placebo|holdout|hold out|baseline|untreated|original|default|standard|usual)\b|^(?:no|none|nothing|off|old)\b/;

/** 2 where the name is one of the words, 1 where it has one, else 0. */
function closeness(name: string, words: string): number {
  const text = wordsOf(name);
  return +new RegExp(`^(?:${words})$`).test(text) + +new RegExp(`\\b(?:${words})\\b`).test(text);
}

export function armLikeness(name: string): number {
  return Math.max(2 * closeness(name, ARM), 1.25 * closeness(name, GROUP));
}

export function responseLikeness(name: string): number {
  if (soundsEarlier(name) || CIRCUMSTANCE.test(wordsOf(name))) return 0;
  // A lone "y" may be a coordinate, so it yields to a column that says "response".
  return Math.max(
    (name.length === 1 ? 2 : 4) * closeness(name, RESPONSE),
    closeness(name, OUTCOME) > 0 ? 3 : 0,
  );
}

export function soundsLikeOutcome(name: string): boolean {
  return name.length > 1 && responseLikeness(name) > 0;
}

export function soundsLikeHarm(name: string): boolean {
  return HARM.test(wordsOf(name));
}

export function soundsLikeId(name: string): boolean {
  return ID.test(wordsOf(name));
}

export function soundsLikeControl(arm: string): boolean {
  return CONTROL.test(wordsOf(arm));
}

export function soundsEarlier(name: string): boolean {
  return BEFORE.test(wordsOf(name));
}
