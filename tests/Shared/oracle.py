"""Usage: oracle.py REFERENCE_FOLDER QUESTION. Reads the arguments as JSON and prints a matrix as JSON."""
import json
import sys

import numpy as np
from sklearn.feature_selection import chi2, mutual_info_classif

sys.path.insert(0, sys.argv[1])
import choquet_reference as reference


def distances(methods, train, classes, test):
    """One flattened test-to-train matrix for each method, after range scaling."""
    train, test = reference.scale(train, test)
    return [reference.distances(method, train, classes, test).ravel() for method in methods]


def weights(rows, classes):
    return [chi2(rows, classes)[0], mutual_info_classif(rows, classes, random_state=0)]


def regression_gamma(rows, targets, masks):
    gamma = reference.fuzzy_rough_regression(rows, targets)
    return [[gamma(int(mask)) for mask in masks]]


arguments = {name: np.array(value, dtype=None if name in ("methods", "classes") else float) for name, value in json.load(sys.stdin).items()}
print(json.dumps(np.array(globals()[sys.argv[2]](**arguments)).tolist()))
