# grf and dbarts in the contest. Each line of input names a peer and a folder that bench/contest/entrants.ts wrote.
# The reply is one line: the seconds of training, each treatment's uplifts, then the first one's interval.
suppressMessages({ library(grf); library(dbarts) })
seconds <- function(work) sum(system.time(work)[c("user.self", "sys.self")])

forest <- function(x, arm, y, test) {
  shares <- matrix(table(arm) / length(arm), length(arm), max(arm) + 1, byrow = TRUE)
  time <- seconds(model <- multi_arm_causal_forest(
    x, y, factor(arm), W.hat = shares, num.trees = 500, num.threads = 1, seed = 1, compute.oob.predictions = FALSE
  ))
  found <- predict(model, test, estimate.variance = TRUE, num.threads = 1)
  margin <- 1.96 * sqrt(found$variance.estimates[, 1])
  c(time, found$predictions, found$predictions[, 1, 1] - margin, found$predictions[, 1, 1] + margin)
}

# The treatment is a feature. The trees are kept, so that predicting is not timed as training.
additive <- function(x, arm, y, test) {
  arms <- 0:max(arm)
  flagged <- function(rows, given) cbind(rows, outer(given, if (max(arm) == 1) 1 else arms, "==") + 0)
  set.seed(1)
  time <- seconds(model <- bart(
    unname(flagged(x, arm)), y, ntree = 200, nskip = 200, ndpost = 500, keepevery = 2,
    keeptrees = TRUE, keeptrainfits = FALSE, verbose = FALSE
  ))
  draws <- lapply(arms, function(given) predict(model, unname(flagged(test, rep(given, nrow(test))))))
  uplifts <- lapply(draws[-1], function(own) own - draws[[1]])
  c(time, sapply(uplifts, colMeans), t(apply(uplifts[[1]], 2, quantile, c(0.025, 0.975))))
}

input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
  job <- strsplit(line, "\t")[[1]]
  read <- function(name) as.matrix(read.csv(file.path(job[2], name), header = FALSE))
  training <- read("training.csv")
  peer <- list(grf = forest, dbarts = additive)[[job[1]]]
  cat(peer(training[, -(1:2)], training[, 1], training[, 2], read("test.csv")), "\n")
  flush(stdout())
}
