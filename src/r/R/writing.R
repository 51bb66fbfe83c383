# Writes a data frame as Parquet, which unlike text takes no time to spell each number exactly.

write_frame <- function(frame, path, factors) {
  columns <- flat_columns(frame)
  columns <- stats::setNames(Map(prepare_column, columns, names(columns) %in% factors), spell_name(names(columns)))
  # The tool would pass over a row of empty cells, and so number the next ones wrongly.
  if (all(vapply(columns, anyNA, NA))) {
    columns[["(never empty)"]] <- rep(0, nrow(frame))
  }
  nanoparquet::write_parquet(
    list2DF(columns), path,
    compression = "uncompressed", encoding = "PLAIN", metadata = c(pandas = zone_notes(columns)),
    options = nanoparquet::parquet_options(write_arrow_metadata = FALSE)
  )
}

# Parquet keeps moments in UTC, so their zones are noted beside them, as pandas does.
zone_notes <- function(columns) {
  note <- function(column, name) list(field_name = name, metadata = list(timezone = attr(column, "tzone")))
  moments <- Filter(function(column) inherits(column, "POSIXct"), columns)
  as.character(jsonlite::toJSON(list(columns = unname(Map(note, moments, names(moments)))), auto_unbox = TRUE))
}

# A matrix in a data frame becomes numbered columns, which the tool reads as a curve.
flat_columns <- function(frame) {
  flatten <- function(column, name) {
    if (is.null(dim(column)) || length(dim(column)) == 1) {
      return(stats::setNames(list(column), name))
    }
    places <- seq_len(ncol(column))
    names <- if (ncol(column) == 1) name else paste0(name, "_", places)
    stats::setNames(lapply(places, function(j) column[, j, drop = TRUE]), names)
  }
  do.call(c, unname(Map(flatten, frame, names(frame))))
}

# Numbers, moments, or else text, of which each different one is spelled once.
prepare_column <- function(column, is_factor) {
  if (is_number(column)) {
    return(as.vector(unclass(column), "double"))
  }
  if (inherits(column, "POSIXt")) {
    return(instants(as.POSIXct(column)))
  }
  if (is.list(column)) {
    column <- as.character(column)
  }
  values <- unique(column[!is.na(column)])
  spell_label(texts_of(values), is_factor)[match(column, values)]
}

# Moments in a zone that is named, or where it has no name that the tool would know, text with offsets.
instants <- function(moments) {
  zone <- c(attr(moments, "tzone"), "")[1]
  zone <- if (nzchar(zone)) zone else suppressWarnings(Sys.timezone())
  if (zone %in% OlsonNames()) {
    return(.POSIXct(as.vector(unclass(moments), "double"), tz = zone))
  }
  format(moments + 5e-4, "%Y-%m-%dT%H:%M:%OS3%z")
}

is_number <- function(column) {
  is.numeric(column) && !inherits(column, "integer64")
}

# The text of each value, of which none is missing.
texts_of <- function(values) {
  if (inherits(values, "POSIXt")) {
    moment_texts(as.POSIXct(values))
  } else if (inherits(values, "difftime")) {
    duration_texts(as.numeric(values, units = "secs"))
  } else if (is_number(values)) {
    spell_numbers(as.vector(unclass(values), "double"))
  } else {
    enc2utf8(as.character(values))
  }
}

moment_texts <- function(moments) {
  # Formatting cuts milliseconds off, and does not round them.
  texts <- sub("\\.000$", "", format(moments + 5e-4, "%Y-%m-%dT%H:%M:%OS3"))
  if (all(endsWith(texts, "T00:00:00"))) substr(texts, 1, 10) else texts
}

# Times of day where they can be, and otherwise hours, which the tool puts on the same axis.
duration_texts <- function(seconds) {
  if (all(seconds >= 0 & seconds < 86400)) {
    sub("\\.000$", "", format(.POSIXct(seconds + 5e-4, tz = "UTC"), "%H:%M:%OS3"))
  } else {
    spell_numbers(seconds / 3600)
  }
}
