"""Writes types.parquet and dictionary.parquet, with pyarrow 25.0.0 and pandas 3.0.6."""

import decimal

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

clock = pd.date_range("2021-07-01 22:00", periods=3, freq="h")
zones = ["Japan", "GB", "America/Indiana/Knox", "+05:30", "Etc/GMT+3"]
frequencies = ["D", "B", "W-SUN", "W-WED", "M", "Q-DEC", "Q-MAR", "Y-JUN", "h"]
values = ["-10.126", "0.5", "7"]
columns = {
    "id": pa.array(["a"] * 3),
    "n": pa.array([1, 2, 3]),
    "delta": pa.array(clock),
    "delta_date": pa.array(pd.date_range("2021-07-01", periods=3).date),
    "elapsed": pa.array([22 * 3600, 23 * 3600, 24 * 3600], pa.duration("s")),
    "half": pa.array([-10.125, 0.5, 7]).cast(pa.float16()),
    "flag": pa.array([True, False, True]),
    "nowhere": pa.array([0, 1, 2], pa.timestamp("ms", "Mars/Tharsis")),
}
for digits, scale in [(9, 3), (18, 10), (38, 30)]:
    columns[f"decimal{digits}"] = pa.array(map(decimal.Decimal, values), pa.decimal128(digits, scale))
for zone in zones:
    columns[zone] = pa.array(clock.tz_localize(zone))
for frequency in frequencies:
    periods = pd.period_range("2021-07-02", periods=3, freq=frequency)
    columns[f"period {frequency}"] = pa.array(periods.array)
    columns[f"start {frequency}"] = pa.array(periods.start_time)
pq.write_table(
    pa.table(columns),
    "types.parquet",
    compression="none",
    use_dictionary=False,
    write_statistics=False,
    write_page_checksum=True,
    store_decimal_as_integer=True,
    data_page_version="2.0",
    column_encoding={"delta": "DELTA_BINARY_PACKED", "delta_date": "DELTA_BINARY_PACKED"},
)
long_ids = pa.DictionaryArray.from_arrays(pa.array([0] * 30_000), pa.array(["x" * 1_000_000]))
pq.write_table(
    pa.table({"id": long_ids, "y": [1.5] * 30_000}),
    "dictionary.parquet",
    compression="zstd",
    store_schema=False,
    write_statistics=False,
    dictionary_pagesize_limit=1 << 22,
)
