"""scikit-learn's side of check-rivals.ts: reads cases as JSON, and prints each one's test error."""

import json
import sys

import numpy as np
import sklearn
from sklearn.ensemble import AdaBoostRegressor, GradientBoostingClassifier, RandomForestRegressor
from sklearn.neighbors import KNeighborsRegressor
from sklearn.svm import SVR
from sklearn.tree import DecisionTreeRegressor


def encode(training, test, features):
    """Standardised numbers and an indicator for each level, as a scikit-learn user would make them."""
    parts = [], []
    for name in features:
        columns = np.array(training[name]), np.array(test[name])
        for part, column in zip(parts, columns):
            if column.dtype.kind == "U":
                part.append(column[:, None] == np.unique(columns[0]))
            else:
                part.append(((column - columns[0].mean()) / columns[0].std())[:, None])
    return [np.hstack(part).astype(float) for part in parts]


def predict(method, settings, feature_count, x, y, x_test):
    if method == "sma-rf":
        model = RandomForestRegressor(
            settings["ntree"],
            max_features=settings["mtry"] / feature_count,
            min_samples_leaf=settings["minLeaf"],
            random_state=1,
        )
    elif method == "sma-knn":
        model = KNeighborsRegressor(settings["k"], algorithm="brute")
    elif method == "sma-svr":
        model = SVR(C=settings["C"], gamma=settings["gamma"], epsilon=settings["epsilon"])
    elif len(np.unique(y)) > 2:
        tree = DecisionTreeRegressor(max_depth=settings["depth"])
        model = AdaBoostRegressor(tree, n_estimators=settings["ntree"], learning_rate=settings["learningRate"], random_state=1)
    else:
        # Boosting the exponential loss by Newton steps is scikit-learn's form of Gentle AdaBoost.
        model = GradientBoostingClassifier(
            loss="exponential",
            n_estimators=settings["ntree"],
            max_depth=settings["depth"],
            learning_rate=settings["learningRate"],
            random_state=1,
        )
        return y.max() * model.fit(x, y > 0).predict_proba(x_test)[:, 1]
    return model.fit(x, y).predict(x_test)


job = json.load(sys.stdin)
training, test, features = job["training"], job["test"], job["features"]
x, x_test = encode(training, test, features)
y, y_test = np.array(training["response"]), np.array(test["response"])
arm, arm_test = np.array(training["treatment"]), np.array(test["treatment"])
predicted = np.zeros(len(y_test))
for name in np.unique(arm):
    rows, test_rows = arm == name, arm_test == name
    predicted[test_rows] = predict(job["method"], job["learner"], len(features), x[rows], y[rows], x_test[test_rows])
json.dump({"version": sklearn.__version__, "predicted": predicted.tolist()}, sys.stdout)
