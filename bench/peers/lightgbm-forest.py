"""Times LightGBM's random forest, binning included. Arguments: the data file, its rows, trees, and leaves in a tree."""
import resource
import sys
import time

import lightgbm
import numpy

file, rows, trees, leaves = sys.argv[1:]
columns = numpy.fromfile(file).reshape(-1, int(rows))
x, y = numpy.ascontiguousarray(columns[:50].T), columns[50]
settings = dict(
    boosting="rf",
    objective="regression",
    num_leaves=int(leaves),
    max_bin=63,
    bagging_fraction=0.5,
    bagging_freq=1,
    feature_fraction_bynode=0.5,
    num_threads=1,
    verbose=-1,
)

started = time.process_time()
forest = lightgbm.train(settings, lightgbm.Dataset(x, y), int(trees))
trained = time.process_time()
forest.predict(x, num_threads=1)
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)
print(1000 * (trained - started), 1000 * (time.process_time() - trained), peak)
