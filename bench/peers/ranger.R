# Times ranger. Arguments: the data file, its rows, trees, the smallest node to split, and "half" or "bootstrap".
library(ranger)
arguments <- commandArgs(trailingOnly = TRUE)
rows <- as.integer(arguments[2])
file <- file(arguments[1], "rb")
x <- matrix(readBin(file, "double", rows * 50), rows, dimnames = list(NULL, paste0("x", 1:50)))
y <- readBin(file, "double", rows)
close(file)
bootstrap <- arguments[5] == "bootstrap"

training <- system.time(forest <- ranger(
  x = x, y = y, num.trees = as.integer(arguments[3]), mtry = 25, min.node.size = as.integer(arguments[4]),
  replace = bootstrap, sample.fraction = if (bootstrap) 1 else 0.5,
  num.threads = 1, oob.error = FALSE, verbose = FALSE, seed = 1
))
predicting <- system.time(predict(forest, x, num.threads = 1))

status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status") else "VmHWM: NaN"
peak <- as.numeric(strsplit(grep("VmHWM", status, value = TRUE), "\\s+")[[1]][2]) / 1024
cat(1000 * training[["elapsed"]], 1000 * predicting[["elapsed"]], peak, "\n")
