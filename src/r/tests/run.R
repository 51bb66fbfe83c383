# Runs every test in cases/. Expected values are the tool's own, from files that the package has not touched.
library(ifda)

cases <- list.files("cases", full.names = TRUE)
folder <- tempfile("tool")
dir.create(folder)

tool <- function(...) {
  processx::run(ifda_tool(), strsplit(paste(...), " ")[[1]], wd = folder, encoding = "UTF-8")$stdout
}

# Numbers are parsed one by one as JSON, which unlike read.csv is exact.
read_exactly <- function(text) {
  cells <- read.csv(text = text, colClasses = "character", na.strings = "", check.names = FALSE)
  list2DF(lapply(cells, function(column) {
    if (anyNA(suppressWarnings(as.numeric(na.omit(column))))) {
      return(column)
    }
    vapply(column, function(cell) if (is.na(cell)) NA else jsonlite::parse_json(cell), 0, USE.NAMES = FALSE)
  }))
}

tool_table <- function(...) read_exactly(tool(...))

expect_same <- function(actual, expected) {
  if (!identical(actual, expected)) {
    stop("They differ: ", toString(all.equal(actual, expected, tolerance = 0)), call. = FALSE)
  }
}

expect_condition <- function(work, class, text) {
  condition <- tryCatch(work, error = identity, warning = identity)
  if (!inherits(condition, class) || !grepl(text, conditionMessage(condition), fixed = TRUE)) {
    stop("Not an ", class, " with '", text, "': ", toString(format(condition), 300), call. = FALSE)
  }
}

quietly <- function(work) suppressWarnings(work, classes = "ifda_warning")

passed <- 0
failures <- character()
test <- function(name, work) {
  before <- list.files(tempdir(), all.files = TRUE)
  record <- function(condition) failures <<- c(failures, paste0(name, ": ", conditionMessage(condition)))
  tryCatch(error = record, warning = record, {
    quietly(work)
    expect_same(list.files(tempdir(), all.files = TRUE), before)
    passed <<- passed + 1
  })
}

weekly_flags <- "--id week --time hour --response humidity --predictor temperature"
lagged_flags <- "--id airport --time time --period week --lag 1 --response temperature --predictor temperature"
invisible(quietly({
  tool("example .")
  tool("aggregate hourly.csv --id airport --time time --value temperature --every day -o daily.csv")
  tool("fit train.csv", weekly_flags, "--method mcm -o weekly.ifda")
  tool("fit daily.csv", lagged_flags, "--method crm -o daily.ifda")
  train <- ifda_example("train")
  new <- ifda_example("test")
  daily <- ifda_aggregate(ifda_example("hourly"), "temperature", id = "airport", time = "time", every = "day")
  model <- ifda(humidity ~ temperature, train, id = "week", time = "hour", method = "mcm")
  expected <- tool_table("predict weekly.ifda test.csv")
}))

for (case in cases) source(case, local = new.env(), encoding = "UTF-8")
writeLines(c(failures, paste(passed, "passed,", length(failures), "failed")))
stopifnot(passed > 0, length(failures) == 0)
