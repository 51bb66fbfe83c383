"""Other libraries' tables as pandas frames. Whoever holds such a table has imported its library, so we need not."""

import sys
from typing import Any, Protocol, TypeAlias

import pandas as pd


class _PolarsFrame(Protocol):
    def collect_schema(self) -> Any: ...


class _Dataset(Protocol):
    def drop_dims(self, drop_dims: Any) -> Any: ...


Frame: TypeAlias = pd.DataFrame | _PolarsFrame | _Dataset


def as_pandas(data: Any) -> pd.DataFrame | None:
    """None for what is no table. An index with a name becomes a column."""
    polars, xarray = sys.modules.get("polars"), sys.modules.get("xarray")
    if polars and isinstance(data, polars.DataFrame | polars.LazyFrame):
        return pd.DataFrame({column.name: _from_polars(column, polars) for column in data.lazy().collect()})
    if xarray and isinstance(data, xarray.Dataset):
        data = _from_xarray(data)
    if not isinstance(data, pd.DataFrame):
        return None
    levels = [name for name in data.index.names if name is not None and name not in data.columns]
    return data.reset_index(levels) if levels else data


def _from_polars(column: Any, polars: Any) -> pd.Series:
    """Polars' own conversion needs pyarrow."""
    values = pd.Series(column.to_numpy())
    if isinstance(column.dtype, polars.Categorical | polars.Enum):
        return values.astype("category")
    if isinstance(column.dtype, polars.Datetime) and column.dtype.time_zone:
        return values.dt.tz_localize("UTC").dt.tz_convert(column.dtype.time_zone)
    return values


def _from_xarray(dataset: Any) -> Any:
    """A row for each cell of the largest variable. Other dimensions, as of a time's bounds, would repeat the rows."""
    bounds = {axis.attrs.get("bounds") for axis in dataset.coords.values()}
    variables = [variable for name, variable in dataset.data_vars.items() if name not in bounds]
    dimensions = max(variables, key=lambda variable: variable.size).dims if variables else ()
    if not dimensions:
        return pd.DataFrame()
    return dataset.drop_dims(set(dataset.dims) - set(dimensions)).to_dataframe(dim_order=dimensions)
