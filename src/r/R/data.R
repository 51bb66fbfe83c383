# Hands the caller's data to the tool.

# Gives the files for the tool, the options to read them with, the data frame that they came from, if any, and what its
# rows are called. `model` is the one for which these are new curves. `predictors` may name terms to compute.
hand_over <- function(folder, data, options, model = NULL, name = "data", predictors = NULL, columns = NULL) {
  if (is.null(data) && !is.null(model)) {
    return(list(options = options, frame = if (is.data.frame(model$data)) model$data))
  }
  if (is.character(data) && is.null(dim(data))) {
    return(list(paths = absolute(data), options = options))
  }
  variables <- model$summary$predictors
  name_row <- function(row) paste("row", original_rows(data, row))
  if (is_matrices(data)) {
    if (!is.null(options[["id"]]) || !is.null(options[["time"]])) {
      fail("Matrices have a column for each curve and a row for each time. Drop `id` and `time`.")
    }
    data <- matrices_to_frame(data, training_times(model))
    options[c("id", "time")] <- list("curve", if (!is.null(data[["time"]])) "time")
    name_row <- function(row) paste(c("curve", data$curve[row], options[["time"]], data[["time"]][row]), collapse = " ")
  } else if (!is.data.frame(data)) {
    fail("`", name, "` is of class ", class(data)[1], ". Give a data frame, a list of matrices or a path.")
  }
  if (nrow(data) == 0 || ncol(data) == 0) {
    fail("`", name, "` is empty. Give it rows and columns.")
  }
  factors <- c(options[["factor"]], options[["group"]], variables$name[has_values(variables$levels)])
  write_frame(with_computed(data, predictors, columns, options), file.path(folder, name), factors)
  # A comma in some column of text must not make thousands of 1.234.
  if (is.null(options[["decimal"]])) {
    options[["decimal"]] <- "point"
  }
  list(paths = file.path(folder, name), options = options, frame = data, name_row = name_row)
}

absolute <- function(paths) {
  file.path(normalizePath(dirname(paths), mustWork = FALSE), basename(paths))
}

# For each row of a summary's table, whether this column of lists has anything.
has_values <- function(column) {
  vapply(column, function(values) length(values) > 0 && !anyNA(values), NA)
}

training_times <- function(model) {
  predictors <- model$summary$predictors
  times <- stats::setNames(as.list(predictors$times), predictors$name)[has_values(predictors$times)]
  if (!is.null(model)) {
    times[[model$summary$response$name]] <- model$summary$response$times
  }
  times
}

# What a command that fits needs: the formula in full, the chosen part of the data, the predictors' names, all the
# names that are used, and the options. `subset` is an expression, to be evaluated in the data and then in `caller`.
training_request <- function(formula, data, columns, options, subset, caller) {
  data <- chosen_rows(data, eval(subset, if (is.list(data)) data, caller))
  taken <- c(unlist(options[c("id", "time", "group")]), past_names(options[["past"]]))
  read <- read_formula(formula, data, columns, taken)
  options <- formula_options(read, columns, options)
  predictors <- read$variables$name[-1]
  # A file cannot show that a predictor is a factor by its type.
  is_factor <- function(name) {
    column <- if (name %in% names(columns)) columns[[name]] else name
    values <- if (is.list(data) && length(column) == 1) data[[column]]
    # Digits that were kept as text are codes.
    is.factor(values) || (is.character(values) && all(grepl("^[0-9]+$", values) | is.na(values)))
  }
  options[["factor"]] <- union(options[["factor"]], Filter(is_factor, predictors))
  used <- c(all.vars(read$formula), unlist(columns), options[["group"]], options[["factor"]])
  list(formula = read$formula, data = used_part(data, used), predictors = predictors, used = used, options = options)
}

# As in lm, `subset` is logical, where NA leaves a row out, or holds the rows' numbers or names.
chosen_rows <- function(data, subset) {
  if (is.null(subset)) {
    return(data)
  }
  if (!is.data.frame(data)) {
    fail("`subset` chooses rows of a data frame. Give one as `data`, or leave the curves out beforehand.")
  }
  rows <- stats::setNames(seq_len(nrow(data)), if (is.character(subset)) row.names(data))
  rows <- unname(rows[if (is.logical(subset)) which(subset) else subset])
  if ((is.logical(subset) && !length(subset) %in% nrow(data)) || anyNA(rows) || length(rows) == 0) {
    fail("`subset` must choose some of the ", nrow(data), " rows. Give TRUE or FALSE for each, or their numbers.")
  }
  structure(data[rows, , drop = FALSE], original_rows = rows)
}

# The places that rows had before `subset` chose them.
original_rows <- function(frame, rows) {
  if (is.null(attr(frame, "original_rows"))) rows else attr(frame, "original_rows")[rows]
}

# Of a list, only what the call names, so that it may hold other things too. As in a table, x finds x_min and x_max.
used_part <- function(data, names) {
  if (!is_matrices(data)) {
    return(data)
  }
  for (name in setdiff(names, names(data))) {
    pair <- paste0(name, c("_min", "_max"))
    if (all(pair %in% names(data))) {
      data[[name]] <- unname(data[pair])
    }
  }
  if (any(names(data) %in% names)) data[names(data) %in% names] else data
}
