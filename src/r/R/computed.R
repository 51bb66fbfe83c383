# Terms such as I(x^2) and a:b, which become columns before the tool reads the data.
#
# A term's name is its expression, so a loaded model can compute it again. Only the functions listed here are ever
# called, and each works row by row: a term cannot run a stranger's code, or change with the other rows of new data.

rising_functions <- c("I", "(", "sqrt", "exp", "log", "log2", "log10", "log1p", "floor", "ceiling", "pmin", "pmax")
interval_functions <- c(rising_functions, "+", "-", "*", ":", "/", "^", "abs")
number_functions <- c("sin", "cos", "%%", "%/%", "==", "!=", "<", "<=", ">", ">=", "!", "&", "|", "ifelse")

term_name <- function(term) {
  deparse1(term, backtick = TRUE)
}

check_term <- function(term, known) {
  if (is.call(term)) {
    if (!deparse1(term[[1]]) %in% c(interval_functions, number_functions)) {
      fail(
        "`formula` cannot hold ", deparse1(term), ". A term takes arithmetic and functions of one row, such as ",
        "I(x^2) or sqrt(x). Make anything else a column of the data."
      )
    }
    lapply(term[-1], check_term, known)
  } else if (is.name(term) && is.null(find_variable(known, as.character(term)))) {
    fail(
      "A term of `formula` needs '", as.character(term), "', which is no column or pair of columns of a data frame ",
      "or a list of matrices. Give such data, and name any other pair in `columns`."
    )
  }
}

parse_terms <- function(names) {
  lapply(stats::setNames(nm = names), function(name) tryCatch(str2lang(name), error = function(...) NULL))
}

# The variables that these predictors may be computed from.
term_inputs <- function(names) {
  unlist(lapply(parse_terms(names), all.vars), use.names = FALSE)
}

# The expressions of those predictors that are terms to compute. A variable may also just be called a - b.
computed_terms <- function(names, known) {
  terms <- parse_terms(names)
  is_computed <- function(term, name) {
    is.call(term) && identical(term_name(term), name) && !name %in% names(known) &&
      deparse1(term[[1]]) %in% c(interval_functions, number_functions) &&
      all(name_key(all.vars(term)) %in% name_key(names(known)))
  }
  terms[unlist(Map(is_computed, terms, names))]
}

with_computed <- function(frame, names, columns, options) {
  if (all(make.names(names) == names)) {
    return(frame)
  }
  known <- variables_of(frame, columns)
  terms <- computed_terms(names, known)
  has_codes <- length(setdiff(options[["missing"]], "none")) > 0 || length(options[["replace"]]) > 0
  if (has_codes && length(terms) > 0) {
    fail(names(terms)[1], " is computed before `missing` and `replace` apply. Put NA, or the number, in the data.")
  }
  read <- setdiff(names, names(terms))
  if (length(alike <- read[name_key(read) %in% name_key(names(terms))]) > 0) {
    fail("'", alike[1], "' differs from a term of `formula` only by its punctuation. Rename it.")
  }
  for (name in names(terms)) {
    check_term(terms[[name]], known)
    limits <- lapply(rep_len(limits_of_term(terms[[name]], frame, known), 2), as.numeric)
    is_gap <- is.na(limits[[1]] + limits[[2]])
    is_undefined <- is.nan(limits[[1]] + limits[[2]]) | is.infinite(limits[[1]]) | is.infinite(limits[[2]])
    if (any(is_undefined)) {
      fail(name, " is not finite at row ", row.names(frame)[is_undefined][1], ". Leave out such rows, or the term.")
    }
    frame[paste0(name, c("_min", "_max"))] <- lapply(limits, replace, is_gap, NA)
  }
  frame
}

# A list of one vector for plain values, or of the least and the greatest values that the term takes on intervals.
limits_of_term <- function(term, frame, known) {
  if (is.name(term)) {
    return(limits_of_columns(find_variable(known, as.character(term)), frame))
  }
  if (!is.call(term)) {
    return(list(term))
  }
  name <- deparse1(term[[1]])
  parts <- lapply(term[-1], limits_of_term, frame, known)
  at <- function(sides) {
    values <- Map(function(part, side) part[[min(side, length(part))]], parts, sides)
    suppressWarnings(do.call(get(if (name == ":") "*" else name, baseenv()), values))
  }
  if (all(lengths(parts) == 1)) {
    return(list(at(1)))
  }
  if (!name %in% interval_functions) {
    fail("`formula` cannot hold ", deparse1(term), ", since ", name, " takes no intervals. Use one limit's column.")
  }
  corners <- lapply(asplit(as.matrix(expand.grid(rep(list(1:2), length(parts)))), 1), at)
  with_turn(name, parts, corners)
}

# The extremes lie at the corners, unless a function turns or has a pole at 0.
with_turn <- function(name, parts, corners) {
  holds_zero <- function(part) part[[1]] <= 0 & part[[length(part)]] >= 0
  inside <- switch(name,
    "abs" = ifelse(holds_zero(parts[[1]]), 0, corners[[1]]),
    "^" = ifelse(holds_zero(parts[[1]]) & !is.na(corners[[1]]), 0^parts[[2]][[1]], corners[[1]]),
    "/" = ifelse(holds_zero(parts[[2]]) & !is.na(corners[[1]]), Inf, corners[[1]]),
    corners[[1]]
  )
  values <- c(unname(corners), list(inside))
  list(do.call(pmin, values), do.call(pmax, values))
}

limits_of_columns <- function(own, frame) {
  if (!all(own %in% names(frame))) {
    fail("The data have no column '", setdiff(own, names(frame))[1], "'. Check `columns`.")
  }
  values <- lapply(own, function(name) replace(as.vector(frame[[name]]), is.na(frame[[name]]), NA))
  if (is.null(values[["centre"]])) {
    return(unname(values))
  }
  half <- if (is.null(values[["range"]])) values[["half-range"]] else values[["range"]] / 2
  list(values[["centre"]] - half, values[["centre"]] + half)
}
