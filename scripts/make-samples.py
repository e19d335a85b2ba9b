"""Writes the sample files of the reader's tests, with tools that share no code with it.

Needs python-duckdb, pandas and pyarrow from conda-forge, and r-cran-haven, r-cran-foreign and
libreoffice-calc from Debian.
Run it in the project's folder. The experiment is simulated.
"""

import datetime as dt
import random
import subprocess
import tempfile
import uuid
from decimal import Decimal
from pathlib import Path

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

OUT = Path("src/core/table/read/testing/samples")
ARMS = {1: "control", 2: "café voucher"}
REGIONS = {1: "North", 2: "South", 3: "Zürich"}
STAMP = dt.datetime(2024, 1, 1)


def experiment():
    draw = random.Random(1)
    rows = []
    for row in range(240):
        arm, age = draw.choice([1, 2]), draw.randint(18, 80)
        effect = (arm == 2) * (12 if age < 45 else -8)
        rows.append(
            {
                "person": f"{row + 1:05}",
                "treatment": ARMS[arm],
                "age": None if row % 17 == 3 else age,
                "region": None if row % 23 == 5 else draw.choice(list(REGIONS.values())),
                "member": draw.random() < 0.4,
                "score": round(draw.uniform(-3, 3), 3),
                "joined": dt.date(2020, 1, 1) + dt.timedelta(days=draw.randrange(1000)),
                "seen": dt.datetime(2023, 1, 1) + dt.timedelta(seconds=draw.randrange(10**7)),
                "spend": round(40 + effect + draw.gauss(0, 4), 2),
            }
        )
    return pd.DataFrame(rows).astype({"age": "Int32"})


def write_parquet(frame):
    typed = f"""SELECT * REPLACE (score::FLOAT AS score, spend::DECIMAL(9, 2) AS spend)
        FROM read_csv('{OUT}/experiment.csv', types = {{'person': 'VARCHAR'}})"""
    for name, how in {
        "duckdb-snappy.parquet": "FORMAT parquet",
        "duckdb-zstd-v2.parquet": "FORMAT parquet, COMPRESSION zstd, PARQUET_VERSION v2",
    }.items():
        duckdb.sql(f"COPY ({typed}) TO '{OUT}/experiment-{name}' ({how})")
    duckdb.sql(f"COPY (FROM '{OUT}/experiment.csv') TO '{OUT}/experiment-duckdb.jsonl.gz' (FORMAT json)")
    table = pa.Table.from_pandas(frame.astype({"region": "category"})).replace_schema_metadata()
    small = {"row_group_size": 100, "data_page_size": 200, "write_batch_size": 30}
    for name, how in {
        "plain": {"compression": "none", "use_dictionary": False, "write_page_checksum": True},
        "gzip-int96": {"compression": "gzip", "use_deprecated_int96_timestamps": True},
        "zstd-pages": {"compression": "zstd", "data_page_version": "2.0", **small},
    }.items():
        pq.write_table(table, OUT / f"experiment-arrow-{name}.parquet", **how)

    moments = [dt.datetime(2024, 3, 1, 6, 0, 0, 250000), dt.datetime(1969, 12, 31, 23, 59, 59), None]
    times = [dt.time(0, 3, 20), dt.time(23, 59, 59, 500000), None]
    types = {
        "row": [1, 2, 3],
        "key": pa.array([2**63 - 1, -(2**63), None], pa.int64()),
        "u64": pa.array([2**64 - 1, 0, None], pa.uint64()),
        "u32": pa.array([2**32 - 1, 0, None], pa.uint32()),
        "double": [1.234, float("nan"), None],
        "float": pa.array([0.1, 16777216, None], pa.float32()),
        "price": pa.array([Decimal("1.250"), Decimal("-0.005"), None], pa.decimal128(9, 3)),
        "wide": pa.array([Decimal("12345678901234567890.12"), Decimal("-1"), None], pa.decimal128(38, 2)),
        "flag": [True, False, None],
        "day": [dt.date(2024, 3, 1), dt.date(1960, 1, 1), None],
        **{unit: pa.array(moments, pa.timestamp(unit)) for unit in ["ms", "us", "ns"]},
        "zoned": pa.array(moments, pa.timestamp("us", "Asia/Tokyo")),
        "time32": pa.array(times, pa.time32("ms")),
        "time64": pa.array(times, pa.time64("ns")),
        "uuid": pa.array([uuid.UUID(int=255).bytes, None, None], pa.uuid()),
        "nothing": pa.nulls(3),
        "tags": [["a", "b"], [], None],
        "user": [{"age": 31, "home": {"city": "Köln"}, "pets": [1]}, {"age": None, "home": None}, None],
        "counts": pa.array([[("a", 1)], [], None], pa.map_(pa.string(), pa.int32())),
        "hash": pa.array([b"\xff\x00", b"ab", None], pa.binary(2)),
        "last": ["x", "y", "z"],
    }
    pq.write_table(pa.table(types), OUT / "types.parquet", store_schema=False)
    pq.write_table(pa.table({"x": [1, 2]}), OUT / "brotli.parquet", compression="brotli")
    for name, table in {
        "too-long": pa.table({"x": pa.repeat(7, 1_000_001)}),
        "too-large": pa.table({"x": pa.DictionaryArray.from_arrays(pa.repeat(0, 300_000), ["x" * 1000])}),
    }.items():
        pq.write_table(table, OUT / f"{name}.parquet", compression="zstd", write_statistics=False)


def write_spreadsheets():
    def convert(source, *endings, options=()):
        for ending in endings:
            with tempfile.TemporaryDirectory() as profile:
                command = ["soffice", f"-env:UserInstallation={Path(profile).as_uri()}", "--headless", *options]
                subprocess.run([*command, "--convert-to", ending, "--outdir", OUT, source], check=True)

    # Commas, UTF-8, the first column as text, and dates and booleans recognised.
    convert(OUT / "experiment.csv", "xls", "ods", "xlsx", options=["--infilter=CSV:44,34,76,1,1/2,1033,false,true"])
    convert(OUT / "sheets.fods", "xls", "ods", "xlsx")


def write_statistics(frame):
    subprocess.run(["Rscript", "scripts/make-samples.R", OUT], check=True)
    labelled = frame.assign(joined=pd.to_datetime(frame.joined))
    labelled = labelled.astype({"treatment": "category", "region": "category", "score": "float32"})
    for release, how in {
        114: {"byteorder": ">"},
        117: {"convert_strl": ["person"]},
        119: {"convert_strl": ["person"]},
    }.items():
        labelled.to_stata(
            OUT / f"experiment-pandas-{release}.dta",
            version=release,
            write_index=False,
            convert_dates={"joined": "td", "seen": "tc"},
            time_stamp=STAMP,
            **how,
        )

    periods = {"tw": "2024-01-08", "tm": "2024-03-01", "tq": "2024-04-01", "th": "1959-07-01", "ty": "2024-01-01"}
    pd.DataFrame({name: pd.to_datetime([day, None]) for name, day in periods.items()}).assign(last=[1, 2]).to_stata(
        OUT / "periods.dta", write_index=False, convert_dates={name: name for name in periods}, time_stamp=STAMP
    )


people = experiment()
people.to_csv(OUT / "experiment.csv", index=False)
write_parquet(people)
write_spreadsheets()
write_statistics(people)
