# grf's average effect and Qini area for each CSV file named. Columns: x…, treatment, response, priority, and perhaps cluster and propensity.
suppressMessages(library(grf))
for (path in commandArgs(trailingOnly = TRUE)) {
  rows <- read.csv(path)
  treated <- rows$treatment
  chance <- if (is.null(rows$propensity)) mean(treated) else ifelse(treated == 1, rows$propensity, 1 - rows$propensity)
  forest <- causal_forest(
    rows[grep("^x", names(rows))], rows$response, treated,
    W.hat = chance, clusters = rows$cluster, num.trees = 1000, num.threads = 1, seed = 1
  )
  set.seed(1)
  effect <- average_treatment_effect(forest)
  qini <- rank_average_treatment_effect(forest, rows$priority, target = "QINI", R = 400)
  cat(effect[["estimate"]], effect[["std.err"]], qini$estimate, qini$std.err, "\n")
}
