# A fitted model. It holds the model file's bytes, so it survives saveRDS.

new_model <- function(path, summary_path, data) {
  content <- readBin(path, "raw", file.size(path))
  model <- list(summary = read_json(summary_path), content = content, data = data, stamps = file_stamps(data))
  structure(model, class = "ifda")
}

# What tells that data files have changed.
file_stamps <- function(data) {
  if (is.character(data)) file.info(data, extra_cols = FALSE)[c("size", "mtime")]
}

model_file <- function(model, folder) {
  if (!inherits(model, "ifda")) {
    fail("`object` is no model. Give what ifda() or ifda_load() returned.")
  }
  path <- file.path(folder, "model")
  writeBin(model$content, path)
  path
}

is_dynamic <- function(model) {
  identical(model$summary$method, "dynamic")
}

# A series of plain numbers has one column.
limit_count <- function(model) {
  if (is_dynamic(model)) length(model$summary$response$columns) else 2
}

# Whole, or not at all.
ifda_save <- function(object, file) {
  target <- normalizePath(file, mustWork = FALSE)
  folder <- tempfile(".ifda-", dirname(target))
  if (dir.exists(target) || !dir.create(folder, showWarnings = FALSE)) {
    fail("Cannot write '", file, "'. Name a file in a folder that can be written to (`file`).")
  }
  on.exit(unlink(folder, recursive = TRUE, expand = FALSE))
  draft <- model_file(object, folder)
  if (file.exists(target)) {
    Sys.chmod(draft, file.mode(target), use_umask = FALSE)
  }
  if (file.size(draft) != length(object$content) || !file.rename(draft, target)) {
    fail("Cannot write '", file, "'. Check that its disk has room.")
  }
  invisible(file)
}

print.ifda <- function(x, ...) {
  if (is_dynamic(x)) {
    print(summary(x))
    return(invisible(x))
  }
  about <- x$summary
  term <- function(variables) ifelse(variables$log, paste0("log(", variables$name, ")"), variables$name)
  cat(
    "Interval regression by ", about$method, ": ",
    term(about$response), " ~ ", paste(term(about$predictors), collapse = " + "), "\n",
    about$curves, " observations. Training R-squared: ",
    sprintf("%.3f (lower), %.3f (upper)\n", c(about$training$r2_lower, NA)[1], c(about$training$r2_upper, NA)[1]),
    sep = ""
  )
  invisible(x)
}

summary.ifda <- function(object, ...) {
  options <- more_options(...)
  with_folder(function(folder) {
    show <- c("show", model_file(object, folder))
    about <- if (length(options) == 0) object$summary else read_json(run_tool(folder, c(show, "--json"), options))
    text <- unspell(read_text(quietly(run_tool(folder, show, options))))
    structure(about, text = text, class = "summary.ifda")
  })
}

print.summary.ifda <- function(x, ...) {
  writeLines(attr(x, "text"))
  invisible(x)
}

nobs.ifda <- function(object, ...) {
  if (is_dynamic(object)) object$summary$training$values else object$summary$curves
}

coef.ifda <- function(object, points = NULL, level = NULL, ...) {
  options <- c(list(points = points, level = level), more_options(...))
  with_folder(function(folder) {
    output <- run_tool(folder, c("coefficients", model_file(object, folder)), options)
    text <- c("equation", "term", "part", "kind", "name", "level", "label", unlist(object$summary[["id"]]))
    read_table(output, text)
  })
}

confint.ifda <- function(object, parm, level = 0.95, ..., simultaneous = FALSE) {
  if (is_dynamic(object)) {
    fail("A dynamic model has no confidence intervals. For bands around forecasts, give `level` to ifda_forecast().")
  }
  if (object$summary$bootstrap == 0) {
    fail("The model has no confidence intervals. Fit it with `bootstrap = 999`, as in update(model, bootstrap = 999).")
  }
  table <- coef(object, level = level, ...)
  # A single number has no band but its interval.
  is_banded <- simultaneous & !(is.na(table$s) & is.na(table$t))
  limits <- cbind(ifelse(is_banded, table$band_lo, table$ci_lo), ifelse(is_banded, table$band_hi, table$ci_hi))
  percents <- format(50 + c(-50, 50) * level, trim = TRUE, scientific = FALSE, digits = 3)
  dimnames(limits) <- list(coefficient_names(table), paste(percents, "%"))
  if (missing(parm)) {
    return(limits)
  }
  if (is.character(parm) && length(unknown <- setdiff(parm, c(table$term, rownames(limits)))) > 0) {
    fail("The model has no term '", unknown[1], "'. Give `parm` as some of ", toString(unique(table$term)), ".")
  }
  limits[if (is.character(parm)) table$term %in% parm | rownames(limits) %in% parm else parm, , drop = FALSE]
}

# Such as "centre: x centre s=0 t=12".
coefficient_names <- function(table) {
  part <- function(prefix, values) if (!is.null(values)) ifelse(is.na(values), "", paste0(prefix, values))
  paste0(term_titles(table), part(" ", table$level), part(" s=", signif(table$s)), part(" t=", signif(table$t)))
}

predict.ifda <- function(object, newdata = training_data(object), level = NULL, ..., columns = NULL) {
  options <- c(list(level = level), more_options(...))
  shaped_like(newdata, predicted("predict", object, newdata, columns, options))
}

# A dynamic model knows where its series stand, and a regression needs their history.
ifda_forecast <- function(object, newdata = NULL, horizon = NULL, level = NULL, ..., columns = NULL) {
  options <- c(list(horizon = horizon, level = level), more_options(...))
  if (is.null(newdata) && inherits(object, "ifda") && !is_dynamic(object)) {
    newdata <- training_data(object)
  }
  predicted("forecast", object, newdata, columns, options)$table
}

# Rows move a dynamic model past them. A formula or options fit any model again, as for lm.
update.ifda <- function(object, newdata, ...) {
  if (missing(newdata) || !(is.data.frame(newdata) || (is.character(newdata) && all(file.exists(newdata))))) {
    return(NextMethod())
  }
  options <- more_options(...)
  with_folder(function(folder) {
    path <- model_file(object, folder)
    given <- hand_over_new(folder, object, newdata, options[["columns"]], options[names(options) != "columns"])
    arguments <- c("update", path, given$paths, "--json", paste0("--output=", path))
    output <- run_tool(folder, arguments, given$options, given$name_row)
    object[c("summary", "content")] <- new_model(path, output, data = NULL)[c("summary", "content")]
    object
  })
}

fitted.ifda <- function(object, ...) {
  shaped_like(object$data, training_limits(object, function(fit, observed) fit))
}

residuals.ifda <- function(object, ...) {
  shaped_like(object$data, training_limits(object, function(fit, observed) observed - fit))
}

# As hand_over, with the terms and the columns that the model was fitted with.
hand_over_new <- function(folder, model, data, columns, options) {
  response <- model$summary$response$name
  predictors <- c(model$summary$predictors$name, model$summary[["past"]]$name)
  inputs <- term_inputs(predictors)
  check_columns(columns, c(predictors, response, inputs))
  options[["response"]] <- to_variables(intersect(names(columns), response), columns)
  options[["predictor"]] <- to_variables(intersect(names(columns), predictors), columns)
  is_still_there <- vapply(model$columns, function(own) all(unlist(own) %in% names(data)), NA)
  columns <- utils::modifyList(as.list(model$columns)[is_still_there], as.list(columns))
  data <- used_part(data, c(response, predictors, inputs, unlist(columns)))
  hand_over(folder, data, options, model, "newdata", predictors, columns)
}

# The table of predict or forecast, and the data frame that the tool was given.
predicted <- function(command, model, data, columns, options) {
  with_folder(function(folder) {
    path <- model_file(model, folder)
    given <- hand_over_new(folder, model, data, columns, options)
    output <- run_for_table(folder, c(command, path, given$paths), given)
    steps <- command == "forecast"
    keys <- if (is_dynamic(model)) max(lengths(list(options[["id"]], model$summary[["id"]]))) + 1 + 2 * steps
    list(table = read_limits(output, given$frame, steps = steps, keys = keys), frame = given$frame)
  })
}

shaped_like <- function(data, result) {
  if (is_matrices(data)) frame_to_matrices(result$table, unique(result$frame$curve)) else result$table
}

training_data <- function(model) {
  if (is.null(model$data)) {
    fail("A loaded model has no training predictors. Give the data as `newdata`.")
  }
  if (!is.null(model$stamps) && !identical(model$stamps, file_stamps(model$data))) {
    fail("'", model$data[1], "' has changed since the fit. Fit again, or give it as `newdata` to predict().")
  }
  model$data
}

# What a model file holds of its training curves, if it was fitted with keep_data.
kept_fit <- function(model) {
  with_folder(function(folder) {
    output <- run_tool(folder, c("show", model_file(model, folder), "--fitted"))
    list(table = Filter(function(column) !all(is.na(column)), read_table(output, text = "id")))
  })
}

# The keys, the fitted limits and the observed ones, at the training points that were observed.
training_fit <- function(model) {
  options <- list(observed = TRUE, any_scale = TRUE)
  is_kept <- is.null(model$data) && !is_dynamic(model)
  result <- quietly(if (is_kept) kept_fit(model) else predicted("predict", model, training_data(model), NULL, options))
  is_observed <- !is.na(result$table[[ncol(result$table)]])
  result$table <- list2DF(lapply(result$table, `[`, is_observed))
  result
}

# The places of the fitted limits in that table. The observed ones follow.
fit_columns <- function(table, model) {
  ncol(table) - 2 * limit_count(model) + seq_len(limit_count(model))
}

training_limits <- function(model, combine) {
  result <- training_fit(model)
  fit <- fit_columns(result$table, model)
  result$table[fit] <- combine(result$table[fit], result$table[fit + length(fit)])
  result$table <- result$table[seq_len(max(fit))]
  result
}

# For what the fit has already warned of.
quietly <- function(work) {
  suppressWarnings(work, classes = "ifda_warning")
}
