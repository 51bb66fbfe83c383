# The commands that need no model.

ifda <- function(formula, data, id = NULL, time = NULL, ..., columns = NULL, subset = NULL) {
  options <- c(list(id = id, time = time), more_options(...))
  asked <- training_request(formula, data, columns, options, substitute(subset), parent.frame())
  model <- with_folder(function(folder) {
    given <- hand_over(folder, asked$data, asked$options, predictors = asked$predictors, columns = columns)
    path <- file.path(folder, "model")
    arguments <- c("fit", given$paths, "--json", paste0("--output=", path))
    output <- run_tool(folder, arguments, given$options, given$name_row)
    new_model(path, output, if (is.null(given$frame)) given$paths else asked$data)
  })
  # For formula() and update().
  model$call <- match.call()
  model$formula <- asked$formula
  model$columns <- columns
  model
}

ifda_load <- function(file) {
  with_folder(function(folder) {
    output <- run_tool(folder, c("show", absolute(file), "--json"))
    new_model(file, output, data = NULL)
  })
}

ifda_evaluate <- function(formula, data, id = NULL, time = NULL, ..., columns = NULL, subset = NULL, test = NULL,
                          by_split = FALSE, predictions = FALSE, compare = NULL) {
  if (!isTRUE(predictions) && !isFALSE(predictions)) {
    fail("`predictions` is TRUE or FALSE. The result has them as a data frame.")
  }
  options <- c(list(id = id, time = time), more_options(...))
  asked <- training_request(formula, data, columns, options, substitute(subset), parent.frame())
  with_folder(function(folder) {
    give <- function(data, name) hand_over(folder, data, asked$options, NULL, name, asked$predictors, columns)
    given <- give(asked$data, "data")
    tested <- if (is.null(test)) given else give(used_part(test, asked$used), "test")
    held_out <- file.path(folder, "predictions.parquet")
    files <- list(test = if (!is.null(test)) tested$paths, predictions = if (predictions) held_out)
    files$compare <- own_predictions(folder, compare, asked$options)
    arguments <- c("evaluate", given$paths, if (by_split) "--csv" else "--json")
    output <- run_tool(folder, arguments, c(given$options, files), given$name_row)
    summary <- if (by_split) list(methods = read_splits(output)) else read_json(output)
    structure(class = "ifda_evaluation", list(
      scores = summary$methods,
      summary = summary[names(summary) != "methods"],
      predictions = if (predictions) read_held_out(held_out, tested$frame)
    ))
  })
}

# The files of a data frame or a path, or of a list of these, under its names.
own_predictions <- function(folder, compare, options) {
  if (is.data.frame(compare)) {
    return(hand_over(folder, compare, options, name = "own")$paths)
  }
  give <- function(own, place) hand_over(folder, own, options, name = paste0("own", place))$paths
  unlist(Map(give, stats::setNames(as.list(compare), names(compare)), seq_along(compare)))
}

read_splits <- function(path) {
  scores <- read_table(path, text = c("method", "chosen", "chosen_penalty", "from", "to"))
  days <- intersect(c("from", "to"), names(scores))
  scores[days] <- lapply(scores[days], as.Date)
  scores$split <- as.integer(scores$split)
  scores
}

print.ifda_evaluation <- function(x, digits = 4, ...) {
  shown <- c("split", "method", "mae", "mse", "mse_lower", "mse_upper", "skill", "skill_lo", "skill_hi")
  print(x$scores[intersect(shown, names(x$scores))], digits = digits, row.names = FALSE, ...)
  if (!is.null(x$summary$baseline)) {
    cat("\nSkill is the share of MSE saved over the baseline '", x$summary$baseline, "'.\n", sep = "")
  }
  if (length(x$summary$later_times) > 0) {
    cat("Later times of", toString(x$summary$later_times), "are used: a forecast needs the whole curve in advance.\n")
  }
  invisible(x)
}

ifda_aggregate <- function(data, value, id = NULL, time = NULL, ..., columns = NULL) {
  check_columns(columns, value)
  options <- c(list(value = to_variables(value, columns), id = id, time = time), more_options(...))
  with_folder(function(folder) {
    given <- hand_over(folder, data, options)
    output <- run_for_table(folder, c("aggregate", given$paths), given)
    read_limits(output, given$frame, variables = length(value))
  })
}

ifda_example <- function(name = c("train", "test", "hourly")) {
  name <- match.arg(name)
  with_folder(function(folder) {
    run_tool(folder, c("example", file.path(folder, "nyc")))
    cells <- read_cells(file.path(folder, "nyc", paste0(name, ".csv")))
    list2DF(lapply(cells, function(column) if (are_numbers(column)) parse_numbers(column) else infer(column)))
  })
}

ifda_devices <- function(check = FALSE) {
  with_folder(function(folder) read_json(run_tool(folder, c("devices", "--json"), list(check = check)))$devices)
}
