# The SPSS and Stata samples that haven and foreign write. make-samples.py runs this, and names the folder.
library(haven)
setwd(commandArgs(trailingOnly = TRUE)[1])

people <- read.csv("experiment.csv", colClasses = c(person = "character"), na.strings = "", encoding = "UTF-8")
people <- transform(
  people,
  treatment = factor(treatment),
  region = factor(region),
  member = as.integer(member == "True"),
  joined = as.Date(joined),
  seen = as.POSIXct(seen, tz = "UTC")
)
write_dta(people, "experiment-haven-113.dta", version = 8)
write_dta(people, "experiment-haven-115.dta", version = 12)
write_dta(people, "experiment-haven-118.dta", version = 14)
people$age <- labelled_spss(ifelse(is.na(people$age), -9, people$age), c(refused = -9), na_values = -9)
write_sav(people, "experiment-plain.sav", compress = "none")
write_sav(people, "experiment-bytes.sav", compress = "byte")
write_sav(people, "experiment-zlib.zsav", compress = "zsav")

write_sav(
  tibble::tibble(
    satisfaction_with_service = labelled_spss(c(1, 2, 5, 99), c(poor = 1, fair = 2, good = 5, none = 99), na_values = 99),
    income = labelled_spss(c(1200.5, -1, -8, 30), na_range = c(-9, -1)),
    sex = labelled_spss(c("m", "f", "x", "f"), c(male = "m", female = "f"), na_values = "x"),
    country = labelled(c("switzerland", "elsewhere", "germany", "germany"), c(CH = "switzerland", DE = "germany")),
    remark = c(paste0(strrep("\u00e9", 200), strrep("x", 300), "!"), "short", "", "b"),
    wait = hms::hms(c(200, 3601, NA, 0)),
    bought = labelled(c(1, 0, 0, 1), c("did not buy" = 0, bought = 1)),
    arm = labelled(c(0, 1, 2, 1), c(control = 0, letter = 1)),
    last = 1:4
  ),
  "survey.sav"
)
write_dta(
  tibble::tibble(
    answer = labelled(c(1, 2, tagged_na("a"), 1), c(agree = 1, disagree = 2, refused = tagged_na("a"))),
    income = c(1.5, tagged_na("z"), 3, 4),
    last = 1:4
  ),
  "survey.dta"
)
foreign::write.dta(
  data.frame(
    arm = factor(c("a", "b", "a")),
    town = iconv(c("K\u00f6ln", "Bern", "Bern"), "UTF-8", "latin1"),
    paid = factor(c("yes", "no", NA), c("yes", "no")),
    dose = factor(c(20, 10, 20)),
    visits = c(2L, NA, 4L),
    spend = c(NA, 1.5, 2)
  ),
  "stata-7.dta"
)
write_dta(tibble::tibble(age = labelled(as.numeric(c(18:39, 90)), c("90 or older" = 90))), "ages.dta")
