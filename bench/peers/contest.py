"""causalml's X- and R-learners on LightGBM, and a lasso for each arm. It is spoken to as contest.R is."""
import sys
import time
import warnings

import numpy
from causalml.inference.meta import BaseRRegressor, BaseXRegressor
from lightgbm import LGBMRegressor
from sklearn.linear_model import LassoCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

warnings.simplefilter("ignore")


def booster():
    return LGBMRegressor(n_estimators=100, num_leaves=8, learning_rate=0.05, min_child_samples=40, n_jobs=1, verbose=-1)


def shares(arm, rows):
    """Each treatment's chance against the control."""
    sizes = numpy.bincount(arm)
    return {own: numpy.full(rows, sizes[own] / (sizes[own] + sizes[0])) for own in range(1, len(sizes))}


def x_learner(x, arm, y):
    model = BaseXRegressor(booster(), control_name=0)
    model.fit(X=x, treatment=arm, y=y, p=shares(arm, len(x)))
    return lambda test: model.predict(test, p=shares(arm, len(test))).T


def r_learner(x, arm, y):
    model = BaseRRegressor(booster(), control_name=0, random_state=1)
    model.fit(X=x, treatment=arm, y=y, p=shares(arm, len(x)), verbose=False)
    return lambda test: model.predict(test).T


def lasso(x, arm, y):
    control, *others = [
        make_pipeline(StandardScaler(), LassoCV()).fit(x[arm == own], y[arm == own]) for own in range(arm.max() + 1)
    ]
    return lambda test: numpy.array([model.predict(test) - control.predict(test) for model in others])


PEERS = {"causalml-x": x_learner, "causalml-r": r_learner, "lasso": lasso}

for line in sys.stdin:
    peer, folder = line.rstrip("\n").split("\t")
    training, test = (numpy.loadtxt(f"{folder}/{name}.csv", delimiter=",") for name in ("training", "test"))
    started = time.process_time()
    predict = PEERS[peer](training[:, 2:], training[:, 0].astype(int), training[:, 1])
    print(time.process_time() - started, *predict(test).ravel(), flush=True)
