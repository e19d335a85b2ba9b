"""Times scikit-learn's random forest. It takes the arguments of ranger.R."""
import resource
import sys
import time

import numpy
from sklearn.ensemble import RandomForestRegressor

file, rows, trees, node, sampling = sys.argv[1:]
columns = numpy.fromfile(file).reshape(-1, int(rows))
x, y = columns[:50].T, columns[50]
forest = RandomForestRegressor(
    n_estimators=int(trees),
    max_features=25,
    min_samples_split=int(node),
    max_samples=None if sampling == "bootstrap" else 0.5,
    n_jobs=1,
    random_state=1,
)

started = time.perf_counter()
forest.fit(x, y)
trained = time.perf_counter()
forest.predict(x)
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)
print(1000 * (trained - started), 1000 * (time.perf_counter() - trained), peak)
