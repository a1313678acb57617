"""One timed read for reading.bench.mjs. Each library is told the date format and reads only the two columns."""

import importlib
import json
import resource
import sys
import time

name, file, date_format = sys.argv[1:]
library = importlib.import_module(name)
started, cpu = time.perf_counter(), time.process_time()
if name == "pandas":
    frame = library.read_csv(file, usecols=["time", "temp"], parse_dates=["time"], date_format=date_format)
else:
    frame = library.read_csv(file, columns=["time", "temp"])
    frame = frame.with_columns(library.col("time").str.to_datetime(date_format))
seconds, cpu = time.perf_counter() - started, time.process_time() - cpu
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
last = frame["time"].to_numpy()[-1].astype("datetime64[ms]").astype("int64")
result = {"seconds": seconds, "cpu": cpu, "peak": peak, "version": library.__version__}
print(json.dumps({**result, "rows": len(frame), "sum": float(frame["temp"].sum()), "last": int(last)}))
