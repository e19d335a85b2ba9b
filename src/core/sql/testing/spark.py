"""Spark in local mode for engines.ts: a request on each line of standard input, and a line of JSON in reply."""
import json
import sys

from pyspark.sql import SparkSession

spark = (
    SparkSession.builder.master("local[*]")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.bindAddress", "127.0.0.1")
    .config("spark.driver.memory", "3g")
    .config("spark.ui.enabled", "false")
    .config("spark.ui.showConsoleProgress", "false")
    .config("spark.sql.session.timeZone", sys.argv[1])
    .getOrCreate()
)
spark.sparkContext.setLogLevel("OFF")


def load(table, file, names):
    spark.read.parquet(file).toDF(*names).createOrReplaceTempView("`" + table.replace("`", "``") + "`")


def run(sql):
    result = spark.sql(sql)
    names = result.columns
    numbered = result.toDF(*[f"c{at}" for at in range(len(names))])
    return {"names": names, "rows": numbered.selectExpr(*[f"string({name})" for name in numbered.columns]).collect()}


for line in sys.stdin:
    action, *arguments = json.loads(line)
    try:
        reply = {"value": {"load": load, "run": run}[action](*arguments)}
    except Exception as error:
        reply = {"error": str(error)[:2000]}
    print(json.dumps(reply), flush=True)
