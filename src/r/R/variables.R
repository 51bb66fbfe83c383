# The variables that a table's columns make, found by the tool's rules for names.

limit_words <- matrix(ncol = 2, byrow = TRUE, c(
  "min", "max", "minimum", "maximum", "lower", "upper", "low", "high", "lo", "hi", "mn", "mx", "lwr", "upr", "lb", "ub",
  "inf", "sup", "low", "up", "lowest", "highest", "lower.?bound", "upper.?bound", "lower.?limit", "upper.?limit",
  "minima", "maxima", "m\u00ednima", "m\u00e1xima", "m\u00ednimo", "m\u00e1ximo"
))

# Letter case, spaces and punctuation do not count.
name_key <- function(names) {
  tolower(gsub("[^\\p{L}\\p{N}]", "", names, perl = TRUE))
}

# A named list of each variable's one or two columns, in the table's order. A file has none that R can see.
variables_of <- function(data, columns = NULL) {
  columns <- as.list(columns)
  free <- if (is.list(data)) setdiff(names(data), unlist(columns)) else character()
  bare <- sub("(.)[([].*[])]$", "\\1", free)
  stems <- function(word) {
    cut <- function(start, end) sub(paste0(start, "[_. -]*", word, "[_. -]*", end), "", bare, ignore.case = TRUE)
    found <- c(cut("", "$"), cut("^", ""))
    replace(found, found == bare | found == "", NA)
  }
  variables <- stats::setNames(as.list(free), free)
  for (pair in asplit(limit_words, 1)) {
    lower <- stems(pair[1])
    partners <- match(name_key(lower), name_key(stems(pair[2])), incomparables = NA)
    for (place in which(!is.na(partners))) {
      own <- rep(free, 2)[c(place, partners[place])]
      places <- match(own, names(variables))
      if (!anyNA(places)) {
        variables[[places[1]]] <- own
        names(variables)[places[1]] <- lower[place]
        variables <- variables[-places[2]]
      }
    }
  }
  if (is.list(data)) c(variables, columns) else variables
}

# A variable's columns, or NULL. As in the tool, a pair wins over one column, and an exact name over a similar one.
find_variable <- function(variables, name) {
  similar <- variables[name_key(names(variables)) == name_key(name)]
  best <- order(lengths(similar), names(similar) == name, decreasing = TRUE)
  if (length(similar) > 0) unlist(similar[[best[1]]])
}
