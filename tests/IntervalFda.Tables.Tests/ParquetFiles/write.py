"""Writes types.parquet, dictionary.parquet and hadoop.parquet, with pyarrow 25.0.0 and pandas 3.0.6."""

import decimal
import struct
from pathlib import Path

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

# pyarrow reads Hadoop's frames but does not write them, so an unpacked page is exchanged for a frame of its length.
sevens = struct.pack("<8q", *[7] * 8)
pq.write_table(
    pa.table([[7] * 8] * 2, pa.schema([pa.field(name, pa.int64(), nullable=False) for name in ["framed", "y"]])),
    "hadoop.parquet",
    compression={"framed": "none", "y": "lz4"},
    use_dictionary=False,
    write_statistics=False,
    store_schema=False,
)
# 39 bytes as they are, 13 copied from 8 bytes back, and 12 as they are.
block = b"\xf9\x18" + sevens[:39] + b"\x08\x00\xc0" + sevens[52:]
hadoop = Path("hadoop.parquet")
content = hadoop.read_bytes().replace(sevens, struct.pack(">2I", len(sevens), len(block)) + block)
# The codec follows the column's name, and LZ4's number, 5, is stored doubled.
hadoop.write_bytes(content.replace(b"\x18\x06framed\x15\x00\x16", b"\x18\x06framed\x15\x0a\x16"))
assert pq.read_metadata(hadoop).row_group(0).column(0).compression != "UNCOMPRESSED"
assert pq.read_table(hadoop)["framed"].to_pylist() == [7] * 8
