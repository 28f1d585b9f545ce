"""Writes the files of pandas, Polars and Spark beside it, each with its writer's default settings."""

import glob
import shutil
import tempfile

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import SparkSession

rows = range(40)
clock = pd.date_range("2024-01-15 10:00", periods=40, freq="min", unit="us")
pd.DataFrame(
    {
        "whole": [i - 20 for i in rows],
        "real": [i / 4 if i % 5 else None for i in rows],
        "flag": [i % 3 == 0 if i % 5 else None for i in rows],
        "text": [f"größe {i}" for i in rows],
        "none": pd.array([None] * 40, dtype="Float64"),
        "instant": clock.tz_localize("UTC"),
        "clock": clock,
        "point": [[i, i + 1] for i in rows],
    }
).to_parquet("pandas.parquet")
pl.read_parquet("pandas.parquet").write_parquet("polars.parquet")
with tempfile.TemporaryDirectory() as folder:
    SparkSession.builder.master("local[1]").getOrCreate().read.parquet("pandas.parquet").write.parquet(f"{folder}/table")
    shutil.copy(glob.glob(f"{folder}/table/*.parquet")[0], "spark.parquet")

pq.write_table(pa.table([[1, 2], [3, 4]], names=["x", "x"]), "repeated-name.parquet")
