# Reads the tool's tables, and gives ids and times the types that they had in the caller's data.

date_pattern <- "^[0-9]{4}-[0-9]{2}-[0-9]{2}([T ][0-9:.]+)?$"
instant_pattern <- "^([0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9:.]+[+-][0-9]{2}):([0-9]{2})$"

read_json <- function(path) {
  unspelled <- function(value) {
    if (is.list(value)) {
      value[] <- lapply(value, unspelled)
    }
    if (is.character(value)) unspell(value) else value
  }
  unspelled(jsonlite::parse_json(read_text(path), simplifyVector = TRUE))
}

read_text <- function(path) {
  paste(readLines(path, encoding = "UTF-8", warn = FALSE), collapse = "\n")
}

read_cells <- function(path) {
  rows <- utils::read.csv(path, header = FALSE, colClasses = "character", na.strings = character(), encoding = "UTF-8")
  stats::setNames(lapply(rows, `[`, -1), unspell(unguard(vapply(rows, `[`, "", 1))))
}

# A table of numbers, but for the columns that are named.
read_table <- function(path, text) {
  cells <- read_cells(path)
  convert <- function(column, name) {
    if (name %in% text || !are_numbers(column)) as_labels(unguard(column)) else parse_numbers(column)
  }
  list2DF(Map(convert, cells, names(cells)))
}

as_labels <- function(cells) {
  replace(unspell(cells), cells == "", NA)
}

# A Parquet table of keys and then the limits of so many variables. Keys at the places `own` are the tool's, whatever
# `source` has of that name. With `steps`, the last two keys are a forecast's origin and its step. `keys` counts the
# keys, where the limits are not named NAME_min and NAME_max.
read_limits <- function(path, source, variables = 1, own = integer(), steps = FALSE, keys = NULL, origin = FALSE) {
  cells <- as.list(nanoparquet::read_parquet(path))
  names(cells) <- unspell(names(cells))
  keys <- seq_len(if (is.null(keys)) key_count(names(cells), variables) else keys)
  likes <- lapply(keys, function(k) if (!k %in% own) source[[names(cells)[k]]])
  is_dated <- function(place) place > 1 && all(are_times(texts_of(unique(cells[[place]]))))
  if (steps) {
    place <- length(keys) - 1
    likes[place + 0:1] <- list(if (is_dated(place)) likes[[place - 1]], NULL)
  } else if (origin && is_dated(length(keys))) {
    likes[length(keys)] <- likes[length(keys) - 1]
  }
  limits <- setdiff(seq_along(cells), keys)
  cells[keys] <- Map(restore, cells[keys], likes)
  cells[limits] <- lapply(cells[limits], as.numeric)
  if (is.integer(cells[["row"]]) && is.null(source[["row"]])) {
    cells[["row"]] <- original_rows(source, cells[["row"]])
  }
  list2DF(cells)
}

# An evaluation's predictions. Their limits may have any names, which the observed ones at the end repeat. The last key
# of a series is its origin.
read_held_out <- function(path, source) {
  names <- unspell(nanoparquet::read_parquet_schema(path)$name[-1])
  first <- sub("_observed$", "", grep("_observed$", names[length(names) - 1:0], value = TRUE)[1])
  keys <- max(which(names == first)) - 1
  read_limits(path, source, own = 1:2, keys = keys, origin = grepl("^origin_*$", names[keys]))
}

are_times <- function(texts) grepl(date_pattern, texts) | grepl(instant_pattern, texts)

# Pairs are counted from the end, since keys may look like one: age_min and age_max.
key_count <- function(names, variables = 1) {
  rev(which(endsWith(names, "_min") & c(names[-1], "") == sub("_min$", "_max", names)))[variables] - 1
}

# Each different text is converted once: to the caller's own values where it had them all, and otherwise by parsing.
restore <- function(cells, like) {
  distinct <- unique(cells)
  spelled <- replace(character(length(distinct)), !is.na(distinct), texts_of(distinct[!is.na(distinct)]))
  texts <- if (!is.null(like)) as_labels(spelled)
  values <- NULL
  if (inherits(like, "POSIXlt")) {
    like <- as.POSIXct(like)
  }
  if (!is.null(like) && is.atomic(like)) {
    known <- unname(like[!duplicated(like) & !is.na(like)])
    places <- match(texts, texts_of(known))
    values <- if (anyNA(places[!is.na(texts)])) parse_like(texts, like) else known[places]
  }
  # The tool's column may only share its name with the caller's, as a period's label does.
  (if (is.null(values)) infer(spelled) else values)[match(cells, distinct)]
}

# Numbers only where nothing is lost, so that 007 stays text.
infer <- function(cells) {
  if (all(grepl("^(0|-?[1-9][0-9]{0,8})$", cells, perl = TRUE))) {
    as.integer(cells)
  } else if (are_numbers(cells) && !any(grepl("\\.[0-9]*0$|^-?[0-9]{16}", cells))) {
    parse_numbers(cells)
  } else if (all(grepl(date_pattern, cells))) {
    if (all(nchar(cells) == 10)) as.Date(cells) else parse_moments(cells, "UTC")
  } else if (all(grepl(instant_pattern, cells))) {
    parse_instants(cells)
  } else {
    as_labels(cells)
  }
}

# NULL if the texts are not of that type.
parse_like <- function(texts, like) {
  if (is.factor(like)) {
    factor(texts, union(levels(like), texts), ordered = is.ordered(like))
  } else if (is.character(like)) {
    texts
  } else if (inherits(like, "difftime")) {
    with_type_of(parse_seconds(texts) / as.numeric(as.difftime(1, units = units(like)), units = "secs"), like)
  } else if (inherits(like, c("Date", "POSIXct")) && all(grepl(date_pattern, texts))) {
    with_type_of(if (inherits(like, "Date")) as.Date(texts) else parse_moments(texts, attr(like, "tzone")), like)
  } else if (inherits(like, "POSIXct") && all(grepl(instant_pattern, texts))) {
    with_type_of(parse_instants(texts), like)
  } else if (is_number(like) && are_numbers(texts)) {
    with_type_of(parse_numbers(texts), like)
  }
}

with_type_of <- function(values, like) {
  values <- as.vector(unclass(values))
  if (is.integer(unclass(like)) && all(values == round(values), na.rm = TRUE)) {
    values <- as.integer(values)
  }
  attributes(values) <- attributes(unname(like[0]))
  values
}

# Of an hour that repeats the tool keeps the first, and one that is skipped is no moment at all.
parse_moments <- function(texts, zone) {
  texts <- chartr("T", " ", texts)
  texts <- paste0(texts, substring("0000-00-00 00:00:00", nchar(texts) + 1))
  moments <- as.POSIXct(texts, tz = c(zone, "")[1], format = "%Y-%m-%d %H:%M:%OS")
  shows <- function(moments) !is.na(moments) & format(moments, "%Y-%m-%d %H:%M") == substr(texts, 1, 16)
  moments <- moments - 3600 * shows(moments - 3600)
  replace(moments, !shows(moments), NA)
}

parse_instants <- function(texts) {
  as.POSIXct(sub(instant_pattern, "\\1\\2", texts), tz = "UTC", format = "%Y-%m-%dT%H:%M:%OS%z")
}

parse_seconds <- function(texts) {
  if (are_numbers(texts)) {
    round(3600 * parse_numbers(texts), 3)
  } else {
    as.numeric(parse_moments(paste("1970-01-01", texts), "UTC"))
  }
}
