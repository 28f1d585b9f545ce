"""Usage: time_scan.py TRAIN.csv QUERIES.csv

Prints the seconds for one query of FAISS's flat Manhattan scan, for five neighbours on one thread: the best of three runs.
"""
import os
import sys
import timeit

os.environ["OMP_NUM_THREADS"] = "1"
import faiss
import numpy


def features_of(path):
    with open(path, encoding="utf-8") as file:
        width = file.readline().count(",")
        return numpy.loadtxt(file, delimiter=",", usecols=range(width), dtype="float32")


rows, queries = map(features_of, sys.argv[1:])
span = numpy.where(numpy.ptp(rows, axis=0) > 0, numpy.ptp(rows, axis=0), 1).astype("float32")
index = faiss.IndexFlat(rows.shape[1], faiss.METRIC_L1)
index.add(rows / span)
scaled = queries / span
print(min(timeit.repeat(lambda: index.search(scaled, 5), number=1, repeat=3)) / len(queries))
