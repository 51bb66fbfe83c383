# Matrices as fda keeps them, with a row for each time and a column for each curve, and the long table that they make.

is_matrices <- function(data) {
  is.list(data) && !is.data.frame(data)
}

# A row for each curve and each time that any variable has. A scalar is repeated down its curve.
matrices_to_frame <- function(data, known_times) {
  if (is.null(names(data)) || any(names(data) %in% c("", "curve", "time"))) {
    fail("Name each variable in the list of matrices, and call none 'curve' or 'time'. Times are a variable's argvals.")
  }
  variables <- Map(as_variable, data, names(data), lapply(names(data), function(name) known_times[[name]]))
  curves <- curve_names(variables)
  grid <- sort(unique(unlist(lapply(variables, `[[`, "argvals"), use.names = FALSE)))
  size <- max(length(grid), 1)
  columns <- list(curve = rep(curves, each = size))
  columns$time <- rep(grid, length(curves))
  for (name in names(variables)) {
    variable <- variables[[name]]
    spread <- function(limit) {
      if (is.matrix(limit)) as.vector(limit[match(grid, variable$argvals), ]) else rep(unname(limit), each = size)
    }
    titles <- if (length(variable$limits) == 1) name else paste0(name, c("_min", "_max"))
    columns[titles] <- lapply(variable$limits, spread)
  }
  list2DF(columns)
}

# A variable's two limits, or its one vector of scalars or levels, and the times of a curve.
as_variable <- function(value, name, known_times) {
  limits <- limits_of(value)
  is_alike <- function(limit) {
    is.atomic(limit) && length(dim(limit)) <= 2 && length(limit) > 0 &&
      identical(c(length(limit), dim(limit)), c(length(limits[[1]]), dim(limits[[1]])))
  }
  if (!length(limits) %in% 1:2 || !all(vapply(limits, is_alike, NA))) {
    fail("'", name, "' must be list(lower, upper) with two matrices or vectors of one size, or one matrix or vector.")
  }
  if (!is.matrix(limits[[1]])) {
    return(list(limits = limits))
  }
  given <- if (is_matrices(value)) value[["argvals"]]
  list(limits = rep_len(limits, 2), argvals = times_of(limits[[1]], name, given, known_times))
}

limits_of <- function(value) {
  if (length(dim(value)) == 3) {
    return(lapply(asplit(value, 3), as.matrix))
  }
  if (!is_matrices(value)) {
    value <- list(value)
  }
  value[["argvals"]] <- NULL
  if (all(c("lower", "upper") %in% names(value))) {
    value <- value[c("lower", "upper")]
  }
  lapply(unname(value), function(limit) if (is.data.frame(limit)) as.matrix(limit) else limit)
}

times_of <- function(limit, name, given, known_times) {
  labels <- rownames(limit)
  labelled <- if (!is.null(labels) && all(nzchar(labels)) && are_numbers(labels)) parse_numbers(labels)
  times <- Find(Negate(is.null), list(given, labelled, known_times, seq_len(nrow(limit))))
  if (!is.numeric(times) || !all(is.finite(times)) || anyDuplicated(times)) {
    fail("The times of '", name, "' are not all different numbers. Give them as list(lower, upper, argvals = ...).")
  }
  if (length(times) != nrow(limit)) {
    fail(
      "'", name, "' has ", nrow(limit), " rows for ", length(times), " times. ",
      "Give a row for each time and a column for each curve, and any new times as list(lower, upper, argvals = ...)."
    )
  }
  as.numeric(times)
}

# The names that the matrices give their columns, or else their numbers.
curve_names <- function(variables) {
  limits <- unlist(lapply(variables, `[[`, "limits"), recursive = FALSE)
  counts <- vapply(limits, function(limit) if (is.matrix(limit)) ncol(limit) else length(limit), 0L)
  if (any(counts != counts[1])) {
    fail("The variables have ", toString(unique(counts)), " curves. Give each matrix a column for each curve.")
  }
  titles <- unique(Filter(length, lapply(limits, function(limit) {
    if (is.matrix(limit)) colnames(limit) else names(limit)
  })))
  if (length(titles) > 1 || anyDuplicated(unlist(titles))) {
    fail("The variables name their curves differently, or repeat a name. Name them alike, or drop the names.")
  }
  if (length(titles) == 1) titles[[1]] else seq_len(counts[1])
}

# Each column of limits as a matrix, or for a scalar as a vector. A curve that the tool left out is NA.
frame_to_matrices <- function(frame, curves) {
  limits <- frame[-seq_len(key_count(names(frame)))]
  suffixes <- substring(names(limits), nchar(names(limits)[1]) - 2)
  names(limits) <- sub("^min", "lower", sub("^max", "upper", suffixes))
  titles <- if (is.character(curves)) curves
  if (is.null(frame[["time"]])) {
    return(lapply(limits, function(values) stats::setNames(values[match(curves, frame$curve)], titles)))
  }
  argvals <- sort(unique(frame$time))
  empty <- matrix(NA_real_, length(argvals), length(curves))
  colnames(empty) <- titles
  places <- cbind(match(frame$time, argvals), match(frame$curve, curves))
  c(lapply(limits, function(values) replace(empty, places, values)), list(argvals = argvals))
}
