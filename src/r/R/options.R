# Arguments as the tool's options, and the options in its messages as arguments.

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
  if (length(value) == 0 || isFALSE(value)) {
    return(character())
  }
  if (isTRUE(value)) {
    return(flag)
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
  if (length(value) > 1) {
    fail("An option holds a list of vectors. Give one value for each name.")
  }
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
  is_option <- grepl("^[A-Za-z][A-Za-z0-9_]*$", names(options))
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

flag_pattern <- "--([a-z]+(?:-[a-z]+)*)"
value_pattern <- "(?!--|(?:and|or|too|instead)\\b)([^\\s()]*[^\\s().,;])(?=[.,;]?(?:\\)|$)|[.,;] | or --| --)"

# Turns (--penalty auto) into (`penalty = "auto"`).
in_arguments <- function(message, arguments) {
  message <- sub(" See `ifda [a-z]+ --help`\\.", "", message)
  unknown <- paste0("^Unrecognized command or argument '", flag_pattern, "(=.*)?'\\.$")
  message <- sub(unknown, "There is no argument --\\1.", message, perl = TRUE)
  message <- sub(paste0("^Option '(", flag_pattern, ")'"), "Option \\1", message, perl = TRUE)
  message <- sub("^Required argument missing for option: '(.*)'\\.$", "\\1 needs a value.", message)
  values <- sub("^[^=]*=", "", arguments)
  is_stray <- values != arguments & message == paste0("Unrecognized command or argument '", values, "'.")
  if (any(is_stray)) {
    flags <- paste(sub("=.*", "", arguments[is_stray]), collapse = " or ")
    message <- paste0(flags, " cannot be '", values[is_stray][1], "'. Give TRUE or FALSE.")
  }
  mentions <- gregexpr(paste0("(?<![^ (`])", flag_pattern, "(?: ", value_pattern, ")?"), message, perl = TRUE)
  regmatches(message, mentions) <- list(vapply(regmatches(message, mentions)[[1]], as_argument, ""))
  message <- gsub("`formula`, `formula`", "`formula`", message, fixed = TRUE)
  gsub("(DATA)", "(`data`)", message, fixed = TRUE)
}

as_argument <- function(mention) {
  words <- strsplit(mention, " ", fixed = TRUE)[[1]]
  name <- gsub("-", "_", substring(words[1], 3), fixed = TRUE)
  if (name %in% c("response", "predictor")) {
    has_columns <- grepl("=", words[2], fixed = TRUE)
    return(if (has_columns) paste0("`columns = ", as_literal(words[2], "list"), "`") else "`formula`")
  }
  if (length(words) == 1) paste0("`", name, "`") else paste0("`", name, " = ", as_literal(words[2]), "`")
}

as_literal <- function(text, container = "c") {
  parts <- strsplit(text, ",", fixed = TRUE)[[1]]
  if (grepl("=", text, fixed = TRUE)) {
    key <- deparse(as.name(sub("(.)=[^=]*$", "\\1", text)), backtick = TRUE)
    paste0(container, "(", chartr("`", "\"", key), " = ", as_literal(sub(".*=", "", text)), ")")
  } else if (grepl("^(interval|centre):", text)) {
    paste0("c(", toString(sub("^([a-z-]+):(.*)", "\"\\1\" = \"\\2\"", parts)), ")")
  } else if (length(parts) > 1) {
    paste0("c(", toString(vapply(parts, as_literal, "")), ")")
  } else if (are_numbers(text)) {
    text
  } else {
    paste0("\"", text, "\"")
  }
}
