# Arguments as the tool's options.

# Options that are in none of these need no more than the general rules, so new ones work as they are.
name_options <- c("id", "time", "group", "factor", "log", "names_from", "values_from")
variable_options <- c("response", "predictor", "past", "value")
reserved_options <- c("output", "json", "csv", "help", "options")

# What the tool's --options takes.
to_json <- function(options) {
  if (isFALSE(options[["fast"]])) {
    options[["plain"]] <- TRUE
  }
  if (isFALSE(options[["log"]])) {
    options[["log"]] <- "none"
  }
  keys <- as.character(names(options))
  given <- stats::setNames(Map(to_option, keys, options), chartr("_", "-", keys))
  as.character(jsonlite::toJSON(given, auto_unbox = TRUE))
}

# TRUE, or a list of values, in which one that has a name is a list of its own.
to_option <- function(name, value) {
  if (length(value) == 0 || isFALSE(value)) {
    return(list())
  }
  if (isTRUE(value) || name %in% variable_options) {
    return(value)
  }
  if (is.data.frame(value) || any(lengths(value) > 1)) {
    fail("`", name, "` holds a table or a list of vectors, which no option takes. Check the argument's name.")
  }
  if (name %in% name_options) {
    return(as.list(spell_name(unlist(value))))
  }
  items <- lapply(unname(as.list(value)), to_text)
  for (place in which(nzchar(names(value)))) {
    key <- names(value)[place]
    items[[place]] <- stats::setNames(items[place], if (name == "replace") key else spell_name(key))
  }
  items
}

# An open end of a range is left empty.
to_text <- function(value) {
  if (length(value) == 0 || is.na(value) || is.infinite(value)) {
    ""
  } else if (inherits(value, c("Date", "POSIXt"))) {
    format(value, "%Y-%m-%d")
  } else if (is.numeric(value)) {
    spell_numbers(as.numeric(value))
  } else if (startsWith(as.character(value), "~/")) {
    path.expand(value)
  } else {
    as.character(value)
  }
}

# The caller's `...`, with dots in names as underscores.
more_options <- function(...) {
  options <- list(...)
  if (length(options) == 0) {
    return(list())
  }
  if (is.null(names(options)) || !all(nzchar(names(options)))) {
    fail("An argument has no name. Give each option as name = value.")
  }
  names(options) <- gsub(".", "_", names(options), fixed = TRUE)
  is_option <- grepl("^[a-z][a-z_]*$", names(options))
  unknown <- names(options)[!is_option | names(options) %in% c(reserved_options, "response", "predictor")]
  if (length(unknown) > 0) {
    fail("There is no argument `", unknown[1], "`.")
  }
  options
}

# Variables as the tool takes them: each a name, with its columns if `columns` has them.
to_variables <- function(names, columns) {
  lapply(unname(names), function(name) {
    own <- unlist(as.list(columns)[[name]])
    if (is.null(own)) {
      return(spell_name(name))
    }
    if (setequal(names(own), c("lower", "upper"))) {
      own <- unname(own[c("lower", "upper")])
    }
    stats::setNames(list(stats::setNames(as.list(spell_name(own)), names(own))), spell_name(name))
  })
}
