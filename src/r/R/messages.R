# The tool's messages in R's terms: arguments for options, calls for commands, and the data frame's own rows.

command_calls <- c(
  "aggregate" = "`ifda_aggregate`",
  "check-devices" = "`ifda_devices(check = TRUE)`",
  "list-devices" = "`ifda_devices()`",
  "predict" = "`predict`",
  "save" = "`ifda_save`"
)

# A line of standard error. What a launcher or a driver says there is no JSON, and is kept as a remark.
read_message <- function(line) {
  if (startsWith(line, "{\"kind\":") && endsWith(line, "}")) {
    return(jsonlite::parse_json(line))
  }
  list(kind = "remark", parts = list(list(text = line)))
}

# `name_row` says what a row of the data is called.
in_r_terms <- function(said, folder, name_row) {
  text <- paste(vapply(said$parts, spell_part, "", name_row), collapse = "")
  # The response and the predictors are one argument here.
  text <- gsub("`formula`, `formula`", "`formula`", text, fixed = TRUE)
  unspell(gsub(file.path(folder, ""), "", text, fixed = TRUE))
}

spell_part <- function(part, name_row) {
  if (!is.null(part$option)) {
    spell_option(chartr("-", "_", part$option), part$value)
  } else if (!is.null(part$row) && !is.null(name_row)) {
    # The tool counts the header as row 1.
    name_row(max(part$row - 1L, 1L))
  } else if (isTRUE(part$command %in% names(command_calls))) {
    command_calls[[part$command]]
  } else if (part$text == " ") {
    # A space alone parts two options, which R parts with a comma.
    ", "
  } else {
    part$text
  }
}

spell_option <- function(name, value) {
  if (name %in% c("response", "predictor")) {
    return(if (is.null(names(value))) "`formula`" else paste0("`columns = ", as_literal(value, "list"), "`"))
  }
  if (is.null(value)) paste0("`", name, "`") else paste0("`", name, " = ", as_literal(value), "`")
}

as_literal <- function(value, container = "c") {
  if (!is.list(value)) {
    return(if (is.numeric(value)) spell_numbers(as.numeric(value)) else encodeString(unspell(value), quote = "\""))
  }
  items <- vapply(value, as_literal, "")
  if (!is.null(names(value))) {
    keys <- unspell(names(value))
    items <- paste(ifelse(make.names(keys) == keys, keys, encodeString(keys, quote = "\"")), "=", items)
  }
  paste0(container, "(", toString(items), ")")
}
