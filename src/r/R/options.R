# Arguments as the tool's options.

# Options that are in none of these need no more than the general rules, so new ones work as they are.
name_options <- c("id", "time", "group", "factor", "log", "names_from", "values_from")
repeated_options <- c("response", "predictor", "value", "lag", "missing", "replace")
reserved_options <- c("output", "json", "csv", "help")

# Each value is joined to its flag, so that it can never be taken for one.
to_arguments <- function(options) {
  unlist(Map(to_option, names(options), options), use.names = FALSE)
}

to_option <- function(name, value) {
  flag <- paste0("--", gsub("_", "-", name, fixed = TRUE))
  if (name == "fast" && isFALSE(value)) {
    return("--plain")
  }
  if (length(value) == 0 || isFALSE(value)) {
    return(character())
  }
  if (isTRUE(value)) {
    return(flag)
  }
  if (is.data.frame(value) || any(lengths(value) > 1)) {
    fail("`", name, "` holds a table or a list of vectors, which no option takes. Check the argument's name.")
  }
  texts <- if (name %in% name_options) spell_name(unlist(value)) else vapply(as.list(value), to_text, "")
  if (!name %in% name_options && !is.null(names(value))) {
    keys <- if (name == "replace") names(value) else spell_name(names(value))
    texts <- ifelse(nzchar(names(value)), paste0(keys, "=", texts), texts)
  }
  paste0(flag, "=", if (name %in% repeated_options) texts else paste(texts, collapse = ","))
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

# A variable as the tool writes it: its name, with its columns if `columns` has them.
to_variables <- function(names, columns) {
  vapply(names, USE.NAMES = FALSE, FUN.VALUE = "", function(name) {
    own <- unlist(as.list(columns)[[name]])
    if (is.null(own)) {
      return(spell_name(name))
    }
    if (setequal(names(own), c("lower", "upper"))) {
      own <- unname(own[c("lower", "upper")])
    }
    roles <- if (is.null(names(own))) "" else paste0(names(own), ":")
    paste0(spell_name(name), "=", paste0(roles, spell_name(own), collapse = ","))
  })
}
