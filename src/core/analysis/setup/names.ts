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
const GROUP =
  "group|segment|bucket|cohort|cell|version|test|experiment|offer|campaign|ab|w|discount|coupon|promo\\w*|dose";
const RESPONSE = "response|outcome|y|target|result";
/** Amounts may be a person's history as well as an outcome. Events hardly can. */
const AMOUNT = "revenue|spen[dt]|sales|profit|visit|churn\\w*|retention|success|sign(?:ed)? ?up";
const EVENT =
  "conver\\w+|purchased?|bought|visited|click(?:ed)?|opened|churned|retained|renewed|redeemed|responded|" +
  "unsubscribed?|cancell?ed|died|after|post";
const OUTCOME = `${AMOUNT}|${EVENT}`;
/** What became of a person in a trial. Nobody plans a test for these, but they are no features. */
const COURSE =
  /\b(?:(?:off|on|stop(?:ped)?) ?(?:trt|treat\w*|drug|study)|cens(?:or\w*)?|drop(?:ped)? ?out|withdr\w+|adher\w+|compli(?:ed|ance|er)|follow ?up|adverse)\b/;
const TIME =
  /\b(?:date|hour|day|week|wk|month|quarter|period|wave|phase|stage|batch|round|cohort|timestamp|datetime|dt|ds)\d*\b|\b(?:time|at|on)$/;
/** "last_login_date" and "visits_per_week" are not when the treatment was given. */
const OTHER_TIME =
  /\b(?:per|last|latest|end|until|since|birth|updated|next|days|weeks|months|spent|total|avg|load|wait|response|session|screen|watch|delivery|order|return\w*|refund\w*)\b/;
const UNIT =
  /\b(?:user|customer|person|patient|member|account|household|family|device|store|shop|branch|site|school|class(?:room)?|clinic|hospital|village|city|town|market|region|district|geo|zip|team|cluster|company|teacher|doctor)(?: ?(?:id|no|nr|number|code|name))?$/;
const PEOPLE =
  /^(?:(?:n|num|number|no|total|unique)(?: of)? ?)?(?:users|visitors|customers|people|persons|patients|subjects|participants|recipients|members)(?: count)?$|^(?:n|(?:user|visitor|customer) count|sample size)$/;
const TRIALS =
  /\b(?:count|total|size|trials|sessions|visits|views|impressions|exposures?|exposed|sent|sends|assigned|reach|audience|traffic)\b/;
const CHANCE = /\b(?:propensit\w+|p ?score|ps|probs?|probabilit\w+|chance|p|pi)\b/;
const BEFORE =
  /\b(?:pre|prior|past|previous|prev|last|before|baseline|history|historical|lifetime|first|since|avg|average|monthly|annual|risk|propensity|predicted)\b/;
/** "signup_date" and "sales_region" describe a person, whatever their first word. */
const CIRCUMSTANCE = /\b(?:date|year|month|at|channel|source|region|type|segment)$/;
const HARM =
  /\b(?:churn\w*|costs?|loss|errors?|bounced?|unsubscribed?|cancell?\w*|defaulted|died|deaths?|mortality|complaints?|latency)\b/;
const ID =
  /\b(?:p?id(?:num|no)?|(?:user|customer|patient|subject|client)id|uid|uuid|guid|key|index|row ?(?:names?|num\w*)|unnamed|e ?mail)\b/;
const CONTROL =
  /\b(?:control|ctrl|placebo|holdout|hold out|baseline|untreated|null|original|default|standard|usual)\b|^(?:no|none|nothing|off|old)\b/;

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

export function soundsLikeEvent(name: string): boolean {
  return (
    COURSE.test(wordsOf(name)) || (soundsLikeOutcome(name) && closeness(name, `${EVENT}|${RESPONSE}`) > 0)
  );
}

/** Whether it may be when a person entered the experiment. `isDate` says that its values are dates. */
export function soundsLikeTime(name: string, isDate: boolean = false): boolean {
  const words = wordsOf(name);
  return (
    (isDate || TIME.test(words)) &&
    !OTHER_TIME.test(words) &&
    closeness(name, `${EVENT}|churn\\w*|visit`) === 0
  );
}

export function soundsLikeUnit(name: string): boolean {
  return soundsLikeId(name) || UNIT.test(wordsOf(name));
}

export function soundsLikePeople(name: string): boolean {
  return PEOPLE.test(wordsOf(name));
}

export function soundsLikeTrials(name: string): boolean {
  return TRIALS.test(wordsOf(name));
}

export function soundsLikeChance(name: string): boolean {
  return CHANCE.test(wordsOf(name));
}
