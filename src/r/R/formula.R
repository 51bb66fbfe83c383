# Turns a formula into the tool's options.

formula_options <- function(formula, columns, options) {
  if (!inherits(formula, "formula") || length(formula) != 3) {
    fail("`formula` needs a response and predictors, as in humidity ~ temperature + dewpoint.")
  }
  response <- formula_terms(formula[[2]])
  if (nrow(response) != 1) {
    fail("`formula` has several responses. Give one.")
  }
  predictors <- unique(formula_terms(formula[[3]]))
  variables <- rbind(response, predictors)
  check_columns(columns, variables$name)
  logged <- variables$name[variables$wrapper == "log"]
  if (length(mixed <- intersect(logged, variables$name[variables$wrapper != "log"])) > 0) {
    fail("`formula` has '", mixed[1], "' with log() and without. Use one scale, or a second name in `columns`.")
  }
  options[["log"]] <- unique(c(options[["log"]], logged))
  options[["factor"]] <- unique(c(options[["factor"]], predictors$name[predictors$wrapper == "factor"]))
  list(
    predictors = predictors$name,
    options = c(
      list(response = to_variables(response$name, columns), predictor = to_variables(predictors$name, columns)),
      options
    )
  )
}

check_columns <- function(columns, variables) {
  is_unnamed <- length(columns) > 0 && is.null(names(columns))
  if (is_unnamed || !all(names(columns) %in% variables)) {
    fail(
      "`columns` must be named after the variables ", toString(unique(variables)),
      ", as in list(", variables[1], " = c(\"Low\", \"High\"))."
    )
  }
}

# A row for each variable, with the function around it.
formula_terms <- function(term) {
  operator <- if (is.call(term)) deparse(term[[1]])[1] else ""
  if (is_variable(term)) {
    data.frame(name = as.character(term), wrapper = "")
  } else if (operator %in% c("+", "(")) {
    do.call(rbind, lapply(as.list(term)[-1], formula_terms))
  } else if (operator %in% c("log", "factor") && length(term) == 2 && is_variable(term[[2]])) {
    data.frame(name = as.character(term[[2]]), wrapper = operator)
  } else {
    fail(
      "`formula` cannot hold ", deparse1(term), ". Join variables with +, each as x, log(x) or factor(x), ",
      "and name a pair of columns in `columns`."
    )
  }
}

is_variable <- function(term) {
  is.name(term) && !identical(term, quote(.))
}
