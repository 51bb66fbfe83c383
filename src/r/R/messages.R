# The tool's messages in R's terms: arguments for flags, calls for commands, and the data frame's own rows.

command_calls <- c(
  "`ifda devices --check`" = "`ifda_devices(check = TRUE)`",
  "`ifda devices`" = "`ifda_devices()`",
  "`ifda fit -o`" = "`ifda_save`",
  "ifda aggregate" = "`ifda_aggregate`",
  "ifda evaluate" = "`ifda_evaluate`",
  "ifda predict" = "`predict`",
  "(DATA)" = "(`data`)"
)

quoted_pattern <- "(?<![^ (])'.*?'(?![^ .,:;)])"
flag_pattern <- "--([a-z]+(?:-[a-z]+)*)"
word_pattern <- "[^\\s()]*[^\\s().,;](?=[.,;]?(?:\\)|$)|[.,;] | or --| --)"
spaced_name_pattern <- "(?<=--response |--predictor |--factor |--id |--time |--lag )[^().]*?(?=\\)| --)"
mention_pattern <- paste0(
  paste0("\\Q", names(command_calls), "\\E|", collapse = ""),
  "(?<![^ (`])", flag_pattern,
  "(?: (?!--|(?:and|or|too|instead|with)\\b)(?:", quoted_pattern, "|", word_pattern, "|", spaced_name_pattern, "))?"
)

# `name_row` says what a row of the data is called.
in_r_terms <- function(message, folder, arguments, name_row) {
  message <- gsub(file.path(folder, ""), "", message, fixed = TRUE)
  message <- replace_unquoted(plain_usage_error(message, arguments), mention_pattern, translate_mention)
  message <- gsub("`formula`, `formula`", "`formula`", gsub("` `", "`, `", message, fixed = TRUE), fixed = TRUE)
  if (!is.null(name_row)) {
    # The tool counts the header as row 1.
    named <- function(row) name_row(max(as.integer(substring(row, 5)) - 1L, 1L))
    message <- replace_unquoted(message, "`.*?`(*SKIP)(*FAIL)|\\brow [0-9]+\\b", named)
  }
  unspell(message)
}

# What is in quotes is the caller's own text, however like a flag or a row it looks.
replace_unquoted <- function(message, pattern, replacement) {
  found <- gregexpr(paste0(quoted_pattern, "(*SKIP)(*FAIL)|", pattern), message, perl = TRUE)
  regmatches(message, found) <- list(vapply(regmatches(message, found)[[1]], replacement, ""))
  message
}

plain_usage_error <- function(message, arguments) {
  message <- sub(" See `ifda [a-z]+ --help`\\.", "", message)
  unknown <- paste0("^Unrecognized command or argument '", flag_pattern, "(=.*)?'\\.$")
  message <- sub(unknown, "There is no argument --\\1.", message, perl = TRUE)
  message <- sub(paste0("^Option '(", flag_pattern, ")'"), "Option \\1", message, perl = TRUE)
  message <- sub("^Required argument missing for option: '(.*)'\\.$", "\\1 needs a value.", message)
  values <- sub("^[^=]*=", "", arguments)
  is_stray <- values != arguments & message == paste0("Unrecognized command or argument '", values, "'.")
  if (!any(is_stray)) {
    return(message)
  }
  flags <- paste(sub("=.*", "", arguments[is_stray]), collapse = " or ")
  paste0(flags, " cannot be '", values[is_stray][1], "'. Give TRUE or FALSE.")
}

# Turns --penalty auto into `penalty = "auto"`.
translate_mention <- function(mention) {
  if (mention %in% names(command_calls)) {
    return(command_calls[[mention]])
  }
  name <- chartr("-", "_", sub("^--([a-z-]+).*", "\\1", mention))
  value <- sub("^[^ ]* ?", "", mention)
  if (name %in% c("response", "predictor")) {
    has_columns <- grepl("=", value, fixed = TRUE)
    return(if (has_columns) paste0("`columns = ", as_literal(value, "list"), "`") else "`formula`")
  }
  if (value == "") paste0("`", name, "`") else paste0("`", name, " = ", as_literal(value), "`")
}

as_literal <- function(text, container = "c") {
  is_quoted <- grepl("^'.*'$", text)
  text <- sub("^'(.*)'$", "\\1", text)
  parts <- strsplit(text, ",", fixed = TRUE)[[1]]
  if (grepl("=", text, fixed = TRUE)) {
    key <- sub("(.)=[^=]*$", "\\1", text)
    key <- if (grepl("^[A-Za-z][A-Za-z0-9_.]*$", key)) key else paste0("\"", key, "\"")
    paste0(container, "(", key, " = ", as_literal(sub(".*=", "", text)), ")")
  } else if (grepl("^(interval|centre):", text)) {
    paste0("c(", toString(sub("^([a-z-]+):(.*)", "\"\\1\" = \"\\2\"", parts)), ")")
  } else if (length(parts) > 1 && !is_quoted) {
    paste0("c(", toString(vapply(parts, as_literal, "")), ")")
  } else if (are_numbers(text) && !endsWith(text, "Infinity")) {
    text
  } else {
    paste0("\"", text, "\"")
  }
}
