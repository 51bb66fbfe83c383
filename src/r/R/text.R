# Spells names and labels so that the tool takes them literally, in the same way as the Python package.
#
# A line break becomes its symbol, and an invisible joiner shields an end that the tool would trim, or read as a number
# or a formula. The tool ignores both when it matches names, so a model saved here still finds its columns in a file.

joiner <- "\u2060"
gap_words <- c("na", "nan", "n/a", "#n/a", "<na>", "null", "missing", "\\n", ".", "-", "--", "---", "?")

spell_name <- function(name) {
  text <- chartr("\n\r", "\u240a\u240d", enc2utf8(as.character(name)))
  shield(text, start = !grepl("^\\p{L}", text, perl = TRUE))
}

# A factor's level may be a word that would otherwise mark a gap, as NA does North America.
spell_label <- function(label, is_level) {
  text <- chartr("\n\r", "\u240a\u240d", enc2utf8(label))
  shield(text, start = grepl("^[\\s\\p{Z}']", text, perl = TRUE), end = is_level & tolower(text) %in% gap_words)
}

shield <- function(text, start, end = FALSE) {
  end <- end | grepl("[\\s\\p{Z}]$", text, perl = TRUE)
  paste0(ifelse(start, joiner, ""), text, ifelse(end, joiner, ""), recycle0 = TRUE)
}

unspell <- function(text) {
  chartr("\u240a\u240d", "\n\r", gsub(joiner, "", text, fixed = TRUE))
}

# Takes off the apostrophe that the tool puts before what a spreadsheet would take for a formula.
unguard <- function(cell) {
  sub("^'(?=['\\s]*[=+@-])", "", cell, perl = TRUE)
}

# Fifteen digits where they are exact, so that 0.1 stays 0.1.
spell_numbers <- function(numbers) {
  text <- sprintf("%.15g", numbers)
  finite <- which(is.finite(numbers))
  inexact <- finite[parse_numbers(text[finite]) != numbers[finite]]
  text[inexact] <- sprintf("%.17g", numbers[inexact])
  text
}

are_numbers <- function(text) {
  all(grepl("^(-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][+-]?[0-9]+)?|-?Infinity|)$", text, perl = TRUE))
}

# R's own parser may miss the last bit, and jsonlite's does not. An empty text is NA.
parse_numbers <- function(text) {
  numbers <- rep(NA_real_, length(text))
  is_infinite <- endsWith(text, "Infinity")
  numbers[is_infinite] <- as.numeric(text[is_infinite])
  finite <- which(nzchar(text) & !is_infinite)
  # The exponent keeps large whole numbers away from the parser of integers.
  cells <- gsub("(?<![^,])(-?[0-9]{15,})(?![^,])", "\\1e0", paste(text[finite], collapse = ","), perl = TRUE)
  numbers[finite] <- unlist(jsonlite::parse_json(paste0("[", cells, "]")))
  numbers
}
