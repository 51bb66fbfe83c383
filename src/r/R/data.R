# Hands the caller's data to the tool.

# Gives the files for the tool, the options to read them with, the data frame that they came from, if any, and what its
# rows are called. `model` is the one for which these are new curves.
hand_over <- function(folder, data, options, model = NULL, name = "data") {
  if (is.character(data) && is.null(dim(data))) {
    return(list(paths = absolute(data), options = options))
  }
  variables <- model$summary$predictors
  name_row <- function(row) paste("row", row)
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
  write_frame(data, file.path(folder, name), factors)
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

# The options of a command that fits, with the predictors that are factors by their type, which a file cannot show.
training_options <- function(formula, data, columns, options) {
  asked <- formula_options(formula, columns, options)
  is_factor <- function(name) {
    column <- if (name %in% names(columns)) columns[[name]] else name
    values <- if (is.list(data) && length(column) == 1) data[[column]]
    # Digits that were kept as text are codes.
    is.factor(values) || (is.character(values) && all(grepl("^[0-9]+$", values) | is.na(values)))
  }
  asked$options[["factor"]] <- union(asked$options[["factor"]], Filter(is_factor, asked$predictors))
  asked$options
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
