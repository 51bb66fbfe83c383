# Turns a formula into the tool's options.

# The formula with `.` spelled out, and a row for each variable of the model: its name and the function around it.
# The first is the response. `taken` names the columns that have another job, such as the ids.
read_formula <- function(formula, data, columns, taken) {
  if (!inherits(formula, "formula") || length(formula) != 3) {
    fail("`formula` needs a response and predictors, as in humidity ~ temperature + dewpoint or load ~ 1.")
  }
  response <- as_wrapped(formula[[2]])
  if (is.null(response) || response$wrapper == "factor") {
    fail("The response cannot be ", deparse1(formula[[2]]), ". Give one variable, as y or log(y).")
  }
  known <- variables_of(data, columns)
  right <- with_constants(formula[[3]], names(known), environment(formula))
  if ("." %in% all.vars(right)) {
    right <- do.call(substitute, list(right, list(. = other_variables(known, response$name, taken))))
  }
  terms <- stats::terms(stats::as.formula(call("~", right)))
  if (attr(terms, "intercept") == 0 || !is.null(attr(terms, "offset"))) {
    fail("`formula` cannot drop the intercept or hold an offset. Every method fits an intercept of its own.")
  }
  has_terms <- length(attr(terms, "term.labels")) > 0
  predictors <- if (has_terms) predictors_of(terms, data, known)
  list(
    formula = stats::as.formula(call("~", formula[[2]], right), env = globalenv()),
    variables = rbind(response, unique(predictors))
  )
}

formula_options <- function(read, columns, options) {
  variables <- read$variables
  past <- past_names(options[["past"]])
  check_columns(columns, c(variables$name, all.vars(read$formula), past))
  logged <- variables$name[variables$wrapper == "log"]
  if (length(mixed <- intersect(logged, variables$name[variables$wrapper != "log"])) > 0) {
    fail("`formula` has '", mixed[1], "' with log() and without. Use one scale, or write I(log(", mixed[1], ")).")
  }
  if (length(logged) > 0) {
    options[["log"]] <- unique(c(if (!isFALSE(options[["log"]])) options[["log"]], logged))
  }
  options[["factor"]] <- unique(c(options[["factor"]], variables$name[variables$wrapper == "factor"]))
  options[["past"]] <- to_variables(past, columns)
  named <- to_variables(variables$name, columns)
  # With nothing else to go by, a regression takes the response's own past.
  is_regression <- !is.null(options[["lag"]]) || !all(options[["method"]] %in% "auto")
  if (length(named) == 1 && length(past) == 0 && is_regression && !"dynamic" %in% options[["method"]]) {
    named <- rep(named, 2)
    options[["lag"]] <- if (is.null(options[["lag"]])) 1 else options[["lag"]]
  }
  c(list(response = named[1], predictor = named[-1]), options)
}

# `past` is some names, or a formula such as ~ close + volume.
past_names <- function(past) {
  if (!inherits(past, "formula")) {
    return(as.character(past))
  }
  if (length(past) != 2 || !all(all.names(past) %in% c("~", "+", all.vars(past)))) {
    fail("`past` takes variables as they are, as in ~ close + volume or c(\"close\", \"volume\").")
  }
  all.vars(past)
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

# A variable that the tool reads itself: x, log(x) or factor(x). NULL for any other term.
as_wrapped <- function(term) {
  wrapper <- if (is.call(term) && length(term) == 2) deparse1(term[[1]]) else ""
  inner <- if (wrapper %in% c("log", "factor")) term[[2]] else term
  if (is.name(inner) && !identical(inner, quote(.))) data.frame(name = as.character(inner), wrapper = wrapper)
}

# What `.` stands for.
other_variables <- function(known, response, taken) {
  used <- name_key(c(taken, response, unlist(find_variable(known, response))))
  is_free <- !name_key(names(known)) %in% used & !vapply(known, function(own) any(name_key(own) %in% used), NA)
  if (!any(is_free)) {
    fail("`.` in `formula` finds no other variable. Name the predictors, or give a data frame that has some.")
  }
  call("(", Reduce(function(sum, term) call("+", sum, term), lapply(names(known)[is_free], as.name)))
}

# A number from the caller's workspace, as k in I(x^k), becomes part of the term, so that the model needs no workspace.
with_constants <- function(term, variables, workspace, is_computed = FALSE) {
  if (is.call(term)) {
    joins_terms <- deparse1(term[[1]]) %in% c("+", "-", "*", ":", "(", "^", "/", "%in%")
    is_computed <- is_computed || (!joins_terms && is.null(as_wrapped(term)))
    term[-1] <- lapply(term[-1], with_constants, variables, workspace, is_computed)
  } else if (is_computed && is.name(term) && !name_key(as.character(term)) %in% name_key(variables)) {
    value <- get0(as.character(term), workspace, mode = "numeric")
    return(if (length(value) == 1) as.numeric(value) else term)
  }
  term
}

# A term that R computes is named by its expression. A product with a factor has one for each level that needs it.
predictors_of <- function(terms, data, known) {
  parts <- as.list(attr(terms, "variables"))[-1]
  codes <- attr(terms, "factors")
  do.call(rbind, lapply(seq_len(ncol(codes)), function(term) {
    own <- which(codes[, term] > 0)
    if (length(own) == 1 && !is.null(as_wrapped(parts[[own]]))) {
      return(as_wrapped(parts[[own]]))
    }
    choices <- Map(factor_indicators, parts[own], codes[own, term] == 2, MoreArgs = list(data, known))
    multiply <- function(lefts, rights) {
      do.call(c, lapply(rights, function(right) lapply(lefts, function(left) call(":", left, right))))
    }
    products <- Reduce(multiply, choices)
    lapply(products, check_term, known)
    data.frame(name = vapply(products, term_name, ""), wrapper = "")
  }))
}

# Of a factor, a test for each level but the first, or with `keeps_first` for all. Any other part stays as it is.
factor_indicators <- function(part, keeps_first, data, known) {
  variable <- as_wrapped(part)
  own <- if (!is.null(variable)) find_variable(known, variable$name)
  values <- if (length(own) == 1) data[[own]]
  if (is.null(values) || !(is.factor(values) || is.character(values) || variable$wrapper == "factor")) {
    return(list(part))
  }
  levels <- as.vector(sort(unique(values)))
  levels <- if (is.numeric(levels)) as.numeric(levels) else levels
  tested <- if (keeps_first || length(levels) == 1) levels else levels[-1]
  lapply(tested, function(level) call("(", call("==", as.name(variable$name), level)))
}
